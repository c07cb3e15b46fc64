crowdtide_library(analysis
  SOURCES cell_field.cpp plane_group.cpp press.cpp representations.cpp sample_ways.cpp
  PUBLIC crowdtide::engine crowdtide::geometry crowdtide::scene)
