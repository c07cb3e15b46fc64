#pragma once

#include <vector>

#include "geometry/primitives.h"

// Making sense of lines and shapes as people draw them.
namespace crowdtide {

/// True for a line that goes round and ends on its first point.
inline bool is_closed(const Polyline& line) {
  return line.size() > 3 && line.front() == line.back();
}

double length(const Polyline& line);

/// False if a ring crosses itself or another.
bool is_valid(const Polygon& polygon);

/// Chains lines together wherever exactly two of them end on one point.
std::vector<Polyline> join_lines(const std::vector<Polyline>& lines);

/// Drops the points without which a line moves by less than `tolerance` metres.
Polyline simplify(const Polyline& line, double tolerance);

/// Simplifies each long run of very short edges by 2 mm at most, as comes of a scan or a finely drawn curve.
/// A step costs more for each edge near a person. All other edges stay as they are.
Shape without_fine_detail(Shape shape);

/// All that the lines fence in, wherever they meet or cross.
Region enclosed_by(const std::vector<Polyline>& lines);

Region without_holes(Region region);
Region convex_hull(const Region& region);

/// From the centre of the largest circle inside a valid polygon to its rim, to within a centimetre.
Segment widest_place(const Polygon& polygon);

/// A polygon of 48 sides.
Polygon circle(Point centre, double radius);

}  // namespace crowdtide
