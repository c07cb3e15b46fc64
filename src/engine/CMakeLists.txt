crowdtide_library(engine
  SOURCES check_branch.cpp errand.cpp machine.cpp simulation.cpp
          checkpoints/archive.cpp checkpoints/arrival_schedule.cpp checkpoints/engine_state.cpp
          density/density_grid.cpp groups/group_controller.cpp
          host/check_change.cpp host/engine.cpp host/readings.cpp host/snapshot.cpp host/timetable.cpp
          risk/assess.cpp risk/barrier_panels.cpp risk/risk_tables.cpp risk/stall_log.cpp
          tables/behaviour.cpp tables/crowd_tables.cpp tables/device_totals.cpp tables/policy_config.cpp
          tables/route_tables.cpp tables/site_tables.cpp tables/steering_tables.cpp tables/surface_tables.cpp
  PUBLIC crowdtide::model crowdtide::scene
  PRIVATE crowdtide::kernels crowdtide::navigation fmt::fmt TBB::tbb)
