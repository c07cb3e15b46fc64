crowdtide_library(validation COLD
  SOURCES catalogue.cpp delays.cpp diagrams.cpp doors.cpp experiment_table.cpp laboratory.cpp record.cpp
          result.cpp results_page.cpp routes.cpp runner.cpp stairs.cpp statistics.cpp suite.cpp test.cpp
          trial.cpp walking.cpp
  PUBLIC crowdtide::engine crowdtide::experiments crowdtide::page crowdtide::scene
  PRIVATE fmt::fmt TBB::tbb)
