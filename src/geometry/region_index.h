#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "geometry/primitives.h"

namespace crowdtide {

/// A region prepared for many queries: its edges, filed in horizontal bands a metre high.
class RegionIndex {
 public:
  explicit RegionIndex(const Region& region);

  /// A point on an edge may count either way.
  [[nodiscard]] bool contains(Point point) const;
  /// The nearest point of the boundary, if that is less than `reach` metres away.
  [[nodiscard]] std::optional<Point> nearest_boundary(Point point, double reach) const;
  /// False only if all of `polygon` is more than `reach` metres outside the region.
  [[nodiscard]] bool may_reach(const Polygon& polygon, double reach) const;

 private:
  [[nodiscard]] std::size_t band_at(double y) const;

  Box box_;
  std::vector<std::vector<Segment>> bands_;
};

}  // namespace crowdtide
