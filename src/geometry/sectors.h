#pragma once

#include <vector>

#include "geometry/primitives.h"

namespace crowdtide {

/// Right-handed axes, moved and turned.
struct Frame {
  Point origin{};
  Point x_axis{1, 0};  ///< A unit vector.

  [[nodiscard]] Point y_axis() const { return left_of(x_axis); }
  /// Where the frame's own `point` lies.
  [[nodiscard]] Point place(Point point) const { return origin + x_axis * point.x + y_axis() * point.y; }
  /// The inverse of `place`.
  [[nodiscard]] Point locate(Point point) const {
    return {glm::dot(point - origin, x_axis), cross(x_axis, point - origin)};
  }
};

/// A wedge between two straight sides. Its frame has x along the rows of seats and y away from the pitch.
struct Sector {
  struct Side {
    double x = 0.0;  ///< At y = 0.
    double slope = 0.0;

    [[nodiscard]] double at(double y) const { return x + slope * y; }
  };

  Frame frame;
  Side left;
  Side right;

  /// The part between two values of y, placed by the frame.
  [[nodiscard]] Ring band(double from, double to) const;
};

/// The sectors round a rectangle with rounded corners, whose centre is the origin. The first lies on the
/// +y axis, and the others follow clockwise.
///
/// Their rows at y = `equal_at` are chords of equal arcs of the curve at that distance from the rectangle.
/// Their sides halve the angles between them, so the rows of neighbours meet at every y.
std::vector<Sector> sectors_round(Point size, double corner_radius, double equal_at, int count);

/// The convex polygon that the rows at `y` of such sectors form, anticlockwise.
Ring contour(const std::vector<Sector>& sectors, double y);

}  // namespace crowdtide
