crowdtide_library(scene
  SOURCES
    check_crowds.cpp document.cpp fault.cpp field.cpp load.cpp placement.cpp population.cpp
    read_crowd.cpp read_level.cpp read_model.cpp read_places.cpp read_scene.cpp read_shape.cpp
    read_time.cpp standing_room.cpp text_file.cpp
  PUBLIC crowdtide::geometry
  PRIVATE fmt::fmt PkgConfig::tomlplusplus)
