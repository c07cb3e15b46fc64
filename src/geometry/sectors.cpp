#include "geometry/sectors.h"

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <ranges>

#include "geometry/portable_math.h"

namespace crowdtide {
namespace {

/// The point that lies a `share` of the way round a rounded rectangle, clockwise from the middle of its top.
/// `pivot` is the centre of its upper right corner.
Point point_round(Point pivot, double radius, double share) {
  // The other three quarters are mirror images of the first.
  if (share > 0.5) {
    return point_round(pivot, radius, 1.0 - share) * Point(-1.0, 1.0);
  }
  if (share > 0.25) {
    return point_round(pivot, radius, 0.5 - share) * Point(1.0, -1.0);
  }
  const double arc = radius * std::numbers::pi / 2.0;
  const double way = 4.0 * share * (pivot.x + arc + pivot.y);
  if (way <= pivot.x) {
    return {way, pivot.y + radius};
  }
  if (way >= pivot.x + arc) {
    return {pivot.x + radius, pivot.y - (way - pivot.x - arc)};
  }
  return pivot + radius * portable::direction((pivot.x + arc - way) / radius);
}

}  // namespace

Ring Sector::band(double from, double to) const {
  return {frame.place({left.at(from), from}), frame.place({right.at(from), from}),
          frame.place({right.at(to), to}), frame.place({left.at(to), to})};
}

std::vector<Sector> sectors_round(Point size, double corner_radius, double equal_at, int count) {
  const auto joint_after = [&](int sector) {
    return point_round(size / 2.0 - corner_radius, corner_radius + equal_at,
                       ((sector + count) % count + 0.5) / count);
  };
  std::vector<Sector> sectors;
  for (int i = 0; i < count; ++i) {
    const Segment chord{joint_after(i - 1), joint_after(i)};
    const Point along = heading(chord);
    const double half = length(chord) / 2.0;
    sectors.push_back({{middle(chord) - left_of(along) * equal_at, along}, {-half}, {half}});
  }
  for (std::size_t i = 0; i < sectors.size(); ++i) {
    Sector& before = sectors[i];
    Sector& after = sectors[(i + 1) % sectors.size()];
    // The tangent of half the turn.
    const double slope = std::max(0.0, cross(after.frame.x_axis, before.frame.x_axis) /
                                           (1.0 + glm::dot(after.frame.x_axis, before.frame.x_axis)));
    before.right = {before.right.x - slope * equal_at, slope};
    after.left = {after.left.x + slope * equal_at, -slope};
  }
  return sectors;
}

Ring contour(const std::vector<Sector>& sectors, double y) {
  Ring ring;
  for (const Sector& sector : std::views::reverse(sectors)) {
    ring.push_back(sector.frame.place({sector.right.at(y), y}));
  }
  return ring;
}

}  // namespace crowdtide
