crowdtide_library(validation COLD
  SOURCES catalogue.cpp experiment_table.cpp record.cpp result.cpp results_page.cpp runner.cpp statistics.cpp
          suite.cpp tally.cpp test.cpp trial.cpp
          procedures/delays.cpp procedures/diagrams.cpp procedures/doors.cpp procedures/laboratory.cpp
          procedures/placement.cpp procedures/pressing.cpp procedures/queues.cpp procedures/routes.cpp
          procedures/stairs.cpp procedures/walking.cpp
  PUBLIC crowdtide::engine crowdtide::experiments crowdtide::page crowdtide::scene
  PRIVATE fmt::fmt TBB::tbb)
