crowdtide_library(scene
  SOURCES distribution.cpp fault.cpp load.cpp population.cpp scene.cpp
          format/document.cpp format/field.cpp format/model_parameters.cpp format/policy_keys.cpp
          format/read_contexts.cpp format/read_distribution.cpp format/read_measured.cpp format/read_model.cpp
          format/read_scene.cpp format/read_time.cpp format/retired_keys.cpp
          openings/doors.cpp openings/exit_areas.cpp openings/gate_ends.cpp
          people/check_crowds.cpp people/crowd_sheets.cpp people/demographics.cpp people/placement.cpp
          people/placement_area.cpp people/read_crowd.cpp people/read_group.cpp people/read_route.cpp
          people/read_urgency.cpp people/social_groups.cpp
          site/join_stairs.cpp site/raw_shapes.cpp site/read_bowl.cpp site/read_level.cpp site/read_places.cpp
          site/read_seats.cpp site/read_shape.cpp site/read_stairs.cpp site/read_surface.cpp site/read_torus.cpp
          site/floor_with_stairs.cpp site/seat_layout.cpp site/shape_context.cpp
          text/csv.cpp text/csv_numbers.cpp text/display.cpp text/text_file.cpp
  PUBLIC crowdtide::geometry
  PRIVATE crowdtide::model fmt::fmt PkgConfig::tomlplusplus)
crowdtide_embed(crowdtide_scene tuned_map.toml)
