#include "geometry/primitives.h"

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <glm/common.hpp>
#include <utility>

namespace crowdtide {
namespace {

void append_edges(const Ring& ring, std::vector<Segment>& result) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    result.push_back({ring[i], ring[(i + 1) % ring.size()]});
  }
}

/// Positive for an anticlockwise ring. Measured from the first point, so a far origin costs no digits.
double signed_area(const Ring& ring) {
  double twice = 0.0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  }
  return twice / 2.0;
}

bool straddles(const Segment& segment, const Segment& line) {
  const Point along = line.to - line.from;
  return cross(along, segment.from - line.from) * cross(along, segment.to - line.from) < 0.0;
}

bool meet(const Segment& a, const Segment& b) {
  return (straddles(a, b) && straddles(b, a)) ||
         std::min({distance(a, b.from), distance(a, b.to), distance(b, a.from), distance(b, a.to)}) <
             resolution;
}

}  // namespace

Point to_local(Point point, Point origin) {
  return glm::floor((point - origin) / resolution + 0.5) * resolution;
}

Shape to_local(Shape shape, Point origin) {
  return map_points(std::move(shape), [origin](Point point) { return to_local(point, origin); });
}

Region to_local(Region region, Point origin) {
  return to_local(Shape{std::move(region), {}, {}}, origin).polygons;
}

Point nearest_point(const Segment& segment, Point point) {
  const Point along = segment.to - segment.from;
  const double length_squared = glm::dot(along, along);
  if (length_squared == 0.0) {
    return segment.from;
  }
  return segment.from + along * std::clamp(glm::dot(point - segment.from, along) / length_squared, 0.0, 1.0);
}

double distance(const Segment& segment, Point point) {
  return glm::distance(nearest_point(segment, point), point);
}

std::vector<Segment> edges(const Region& region) {
  std::vector<Segment> result;
  for (const Polygon& polygon : region) {
    append_edges(polygon.outline, result);
    for (const Ring& hole : polygon.holes) {
      append_edges(hole, result);
    }
  }
  return result;
}

double area(const Region& region) {
  double total = 0.0;
  for (const Polygon& polygon : region) {
    total += signed_area(polygon.outline);
    for (const Ring& hole : polygon.holes) {
      total += signed_area(hole);
    }
  }
  return total;
}

bool is_sliver(const Polygon& polygon) {
  constexpr double least_width = 0.02;  // Metres, on average: twice the area over the perimeter.
  const Region part{polygon};
  double perimeter = 0.0;
  for (const Segment& edge : edges(part)) {
    perimeter += length(edge);
  }
  return 2.0 * area(part) < least_width * perimeter;
}

Box bounds(const Region& region) {
  assert(!region.empty());
  Box box{region.front().outline.front(), region.front().outline.front()};
  for (const Polygon& polygon : region) {
    for (const Point point : polygon.outline) {
      box = {glm::min(box.min, point), glm::max(box.max, point)};
    }
  }
  return box;
}

Region rectangle(const Box& box) {
  return {Polygon{{box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}}, {}}};
}

bool contains(const Region& region, Point point) {
  return encloses(edges(region), point);
}

bool encloses(const std::vector<Segment>& boundary, Point point) {
  // Counts the edges that a ray towards +x crosses.
  bool inside = false;
  for (const Segment& edge : boundary) {
    const bool rising = edge.to.y > point.y;
    if (rising != (edge.from.y > point.y) &&
        rising == (cross(edge.to - edge.from, point - edge.from) > 0.0)) {
      inside = !inside;
    }
  }
  return inside;
}

bool touches(const Region& region, const Segment& segment) {
  const std::vector<Segment> boundary = edges(region);
  return encloses(boundary, segment.from) ||
         std::ranges::any_of(boundary, [&](const Segment& edge) { return meet(edge, segment); });
}

}  // namespace crowdtide
