crowdtide_library(experiments
  SOURCES experiments.cpp scores.cpp
  PUBLIC crowdtide::analysis crowdtide::engine crowdtide::scene
  PRIVATE TBB::tbb)
