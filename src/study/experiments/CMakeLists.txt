crowdtide_library(experiments
  SOURCES experiments.cpp read_tracks.cpp scores.cpp
  PUBLIC crowdtide::analysis crowdtide::engine crowdtide::recording crowdtide::scene
  PRIVATE fmt::fmt TBB::tbb)
