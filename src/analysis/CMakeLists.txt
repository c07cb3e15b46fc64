crowdtide_library(analysis
  SOURCES cell_field.cpp crowding.cpp flow.cpp observation.cpp plane_group.cpp press.cpp representations.cpp
          sample_ways.cpp tracks.cpp
  PUBLIC crowdtide::engine crowdtide::geometry crowdtide::scene)
