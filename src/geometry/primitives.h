#pragma once

#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <vector>

namespace crowdtide {

/// Metres.
using Point = glm::dvec2;

struct Segment {
  Point from{};
  Point to{};
};

struct Box {
  Point min{};
  Point max{};
};

/// A closed outline. The first point is not repeated at the end.
using Ring = std::vector<Point>;

/// The outline runs anticlockwise and the holes clockwise, so the inside is left of every edge.
struct Polygon {
  Ring outline;
  std::vector<Ring> holes;
};

/// Polygons that do not overlap.
using Region = std::vector<Polygon>;

/// Positive when `b` points to the left of `a`.
inline double cross(Point a, Point b) {
  return a.x * b.y - a.y * b.x;
}

Point nearest_point(const Segment& segment, Point point);
double distance(const Segment& segment, Point point);

/// Every edge of every ring, in order, with the inside on its left.
std::vector<Segment> edges(const Region& region);
double area(const Region& region);
/// The region must not be empty.
Box bounds(const Region& region);
bool contains(const Region& region, Point point);

}  // namespace crowdtide
