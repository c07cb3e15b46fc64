crowdtide_library(geometry
  SOURCES geos.cpp hatching.cpp operations.cpp primitives.cpp region_index.cpp wkt.cpp
  PUBLIC glm::glm
  PRIVATE fmt::fmt PkgConfig::geos)
