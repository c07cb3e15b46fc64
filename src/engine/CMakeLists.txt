crowdtide_library(engine
  SOURCES behaviour.cpp check_change.cpp crowd_tables.cpp engine.cpp machine.cpp readings.cpp route_tables.cpp
          surface_tables.cpp simulation.cpp site_tables.cpp snapshot.cpp stall_log.cpp
          tally.cpp timetable.cpp
          assess.cpp risk_tables.cpp
          archive.cpp check_branch.cpp engine_state.cpp roster.cpp
          errand.cpp marshal.cpp steering_tables.cpp tactics.cpp
  PUBLIC crowdtide::model crowdtide::scene
  PRIVATE crowdtide::kernels crowdtide::navigation fmt::fmt TBB::tbb)
