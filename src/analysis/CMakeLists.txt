crowdtide_library(analysis
  SOURCES cell_field.cpp crowding.cpp flow.cpp observation.cpp plane_group.cpp press.cpp representations.cpp
          quality.cpp quality_features.cpp sample_ways.cpp strolls.cpp tracks.cpp
  PUBLIC crowdtide::engine crowdtide::geometry crowdtide::scene)
