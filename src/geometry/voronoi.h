#pragma once

#include <span>

#include "geometry/primitives.h"

namespace crowdtide {

/// The part of `box` that is nearer to `site` than to any of `others`, which may include `site` itself.
Ring voronoi_cell(Point site, std::span<const Point> others, const Box& box);

/// The part of a region inside a convex, anticlockwise ring. It is far quicker than `intersect`, but pieces
/// stay joined by edges that enclose nothing, so the result is good for its area alone.
Region clip(Region region, const Ring& convex);

}  // namespace crowdtide
