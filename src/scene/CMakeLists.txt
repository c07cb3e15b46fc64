crowdtide_library(scene
  SOURCES
    check_crowds.cpp demographics.cpp distribution.cpp document.cpp fault.cpp field.cpp join_stairs.cpp
    load.cpp placement.cpp population.cpp read_bowl.cpp read_crowd.cpp read_distribution.cpp
    read_level.cpp read_measured.cpp read_model.cpp read_places.cpp read_route.cpp read_scene.cpp read_seats.cpp
    read_shape.cpp read_stairs.cpp read_surface.cpp read_time.cpp read_urgency.cpp scene.cpp seat_layout.cpp site.cpp
    sketch.cpp standing_room.cpp text_file.cpp wording.cpp
    crowd_sheets.cpp csv.cpp csv_numbers.cpp
    model_parameters.cpp parties.cpp read_contexts.cpp read_group.cpp read_torus.cpp
  PUBLIC crowdtide::geometry
  PRIVATE fmt::fmt PkgConfig::tomlplusplus)
crowdtide_embed(crowdtide_scene tuned_map.toml)
