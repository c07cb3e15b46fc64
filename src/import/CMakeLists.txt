crowdtide_library(import COLD
  SOURCES read/bundle.cpp read/dxf.cpp read/dxf_digest.cpp read/json_tree.cpp read/jupedsim.cpp
          read/jupedsim_routes.cpp read/map.cpp read/vadere.cpp read/vadere_timing.cpp read/wkt_plan.cpp
          drawing/door_swings.cpp drawing/georeference.cpp drawing/lay_floor.cpp drawing/lay_places.cpp
          drawing/outlines.cpp drawing/roles.cpp drawing/strays.cpp drawing/units.cpp
          write/canvas.cpp write/preview.cpp write/scene_text.cpp
          fit.cpp import.cpp notes.cpp plan.cpp scenario.cpp
  PUBLIC crowdtide::scene
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json PkgConfig::minizip ${CMAKE_DL_LIBS})
target_include_directories(crowdtide_import SYSTEM PRIVATE ${CROWDTIDE_STB_HEADERS})
set_source_files_properties(write/canvas.cpp PROPERTIES COMPILE_DEFINITIONS CROWDTIDE_FONT="${CROWDTIDE_FONT}")

# GDAL brings a hundred libraries with it, so it is not linked. `import` loads it when a plan needs it.
find_path(CROWDTIDE_GDAL_HEADERS ogr_api.h PATH_SUFFIXES gdal)
find_library(CROWDTIDE_GDAL gdal)
if(CROWDTIDE_GDAL_HEADERS AND CROWDTIDE_GDAL)
  file(REAL_PATH ${CROWDTIDE_GDAL} gdal_file)
  string(REGEX MATCH "libgdal\\.so(\\.[0-9]+)?" gdal_soname ${gdal_file})
  target_sources(crowdtide_import PRIVATE read/gdal.cpp)
  target_include_directories(crowdtide_import SYSTEM PRIVATE ${CROWDTIDE_GDAL_HEADERS})
  set_source_files_properties(read/gdal.cpp PROPERTIES COMPILE_DEFINITIONS CROWDTIDE_GDAL="${gdal_soname}")
else()
  message(WARNING "Building without GDAL, so `import` reads neither DXF nor maps. See scripts/install-packages.")
  target_sources(crowdtide_import PRIVATE read/without_gdal.cpp)
endif()
