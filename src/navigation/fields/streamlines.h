#pragma once

#include <cstdint>
#include <span>

#include "navigation/grid/cost_grid.h"

namespace crowdtide {

/// Turns the directions of a floor field into those of a smooth flow along the walls.
///
/// Shortest paths meet in a point at every corner, and beside a wall they depend on how the wall lies among
/// the nodes. This removes their convergence over short distances, as pressure does in a fluid. What remains
/// runs parallel in a passage and wraps round a corner, however the plan is shifted or turned.
void smooth_directions(const CostGrid& cost_grid, std::span<std::int32_t> field);

/// Does the same over several metres, and stores the result as each node's swing. A crowd follows that to
/// fill a bend, while a lone walker does not.
void mark_swing(const CostGrid& cost_grid, std::span<std::int32_t> field);

}  // namespace crowdtide
