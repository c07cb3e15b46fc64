crowdtide_library(navigation
  SOURCES check_routes.cpp navigator.cpp
          fields/crowd_cost.cpp fields/floor_field.cpp fields/jams.cpp fields/sight.cpp fields/streamlines.cpp
          fields/targets.cpp fields/wavefront.cpp
          grid/cost_grid.cpp grid/density_cells.cpp grid/level_layout.cpp grid/line_index.cpp grid/site_grid.cpp
          grid/narrow_gaps.cpp grid/tiling.cpp
          groups/clearance.cpp groups/planner.cpp groups/reservation_table.cpp groups/trace.cpp
  PUBLIC crowdtide::model crowdtide::scene
  PRIVATE fmt::fmt TBB::tbb)
