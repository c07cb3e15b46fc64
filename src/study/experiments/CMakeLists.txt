crowdtide_library(experiments COLD
  SOURCES experiments.cpp read_tracks.cpp scores.cpp
  PUBLIC crowdtide::analysis crowdtide::engine crowdtide::recording crowdtide::scene
  PRIVATE fmt::fmt TBB::tbb)
