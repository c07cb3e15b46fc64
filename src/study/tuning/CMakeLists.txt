crowdtide_library(tuning COLD
  SOURCES evolution.cpp proving_ground.cpp
  PUBLIC crowdtide::analysis
  PRIVATE TBB::tbb)
