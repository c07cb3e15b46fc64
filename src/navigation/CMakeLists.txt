crowdtide_library(navigation
  SOURCES atlas.cpp check_routes.cpp density_cells.cpp floor_field.cpp ground.cpp hindrance.cpp jams.cpp line_index.cpp
          navigator.cpp sight.cpp swing.cpp targets.cpp terrain.cpp tiling.cpp wavefront.cpp
          groups/agenda.cpp groups/clearance.cpp groups/planner.cpp groups/trace.cpp
  PUBLIC crowdtide::model crowdtide::scene
  PRIVATE fmt::fmt TBB::tbb)
