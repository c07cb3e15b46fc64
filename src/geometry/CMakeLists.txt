crowdtide_library(geometry
  SOURCES geos.cpp hatching.cpp operations.cpp portable_math.cpp primitives.cpp region_index.cpp sectors.cpp
    voronoi.cpp wkt.cpp linework.cpp
  PUBLIC glm::glm
  PRIVATE fmt::fmt PkgConfig::geos)
