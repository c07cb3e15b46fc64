#pragma once

#include <vector>

#include "geometry/primitives.h"

// Set operations in local coordinates. Every result is a valid Region on the grid of `resolution`.
namespace crowdtide {

/// Half the thickness that a wall drawn as a line is given, in metres.
inline constexpr double thin_wall_margin = 1.0 / 512.0;

/// The union of valid polygons, which may overlap.
Region unite(const std::vector<Polygon>& polygons);
Region subtract(const Region& region, const Region& cut);
Region intersect(const Region& a, const Region& b);
/// Moves every edge outwards by `margin` metres, or inwards if it is negative. Corners stay sharp.
Region inflate(const Region& region, double margin);

/// What the polygons of a drawing cover. Holes and slits too thin for the grid are widened to thin walls.
Region to_area(const Shape& shape);
/// What a drawing blocks. Lines, and parts of polygons too thin for the grid, are widened to thin walls.
Region to_barrier(const Shape& shape);

}  // namespace crowdtide
