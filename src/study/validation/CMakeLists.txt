crowdtide_library(validation
  SOURCES catalogue.cpp delays.cpp diagrams.cpp doors.cpp record.cpp result.cpp routes.cpp stairs.cpp
          statistics.cpp suite.cpp test.cpp trial.cpp walking.cpp
  PUBLIC crowdtide::engine crowdtide::page crowdtide::scene
  PRIVATE fmt::fmt TBB::tbb)
