#include "geometry/voronoi.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace crowdtide {
namespace {

/// Keeps what is left of the line through `anchor` along `direction` (Sutherland and Hodgman 1974).
void keep_left(Ring& ring, Point anchor, Point direction) {
  const auto side = [&](Point point) { return cross(direction, point - anchor); };
  if (std::ranges::all_of(ring, [&](Point point) { return side(point) >= 0.0; })) {
    return;
  }
  Ring kept;
  kept.reserve(ring.size() + 2);
  Point from = ring.back();
  for (const Point to : ring) {
    if ((side(from) >= 0.0) != (side(to) >= 0.0)) {
      kept.push_back(from + (to - from) * (side(from) / (side(from) - side(to))));
    }
    if (side(to) >= 0.0) {
      kept.push_back(to);
    }
    from = to;
  }
  ring = std::move(kept);
}

}  // namespace

Ring voronoi_cell(Point site, std::span<const Point> others, const Box& box) {
  Ring cell = rectangle(box).front().outline;
  const auto squared_distance = [&](Point point) { return glm::dot(point - site, point - site); };
  std::vector<Point> nearest_first(others.begin(), others.end());
  const auto end_of_near = nearest_first.begin() + std::min<std::ptrdiff_t>(8, std::ssize(nearest_first));
  std::ranges::partial_sort(nearest_first, end_of_near, {}, squared_distance);
  // A site that is more than twice as far away as the cell's farthest corner cannot cut the cell.
  double squared_reach = std::numeric_limits<double>::infinity();
  for (const Point other : nearest_first) {
    if (squared_distance(other) < squared_reach && !cell.empty()) {
      keep_left(cell, (site + other) / 2.0, left_of(other - site));
      squared_reach = cell.empty() ? 0.0 : 4 * squared_distance(std::ranges::max(cell, {}, squared_distance));
    }
  }
  return cell;
}

Region clip(Region region, const Ring& convex) {
  if (convex.empty()) {
    return {};
  }
  const auto trim = [&](Ring& ring) {
    Point from = convex.back();
    for (const Point to : convex) {
      keep_left(ring, from, to - from);
      from = to;
    }
  };
  for (Polygon& polygon : region) {
    trim(polygon.outline);
    std::ranges::for_each(polygon.holes, trim);
    std::erase_if(polygon.holes, [](const Ring& hole) { return hole.empty(); });
  }
  std::erase_if(region, [](const Polygon& polygon) { return polygon.outline.empty(); });
  return region;
}

}  // namespace crowdtide
