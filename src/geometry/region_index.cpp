#include "geometry/region_index.h"

#include <algorithm>
#include <glm/common.hpp>

namespace crowdtide {

RegionIndex::RegionIndex(const Region& region)
    : box_(region.empty() ? Box{} : bounds(region)), bands_(band_at(box_.max.y) + 1) {
  for (const Segment& edge : edges(region)) {
    const auto [low, high] = std::minmax(edge.from.y, edge.to.y);
    for (std::size_t band = band_at(low); band <= band_at(high); ++band) {
      bands_[band].push_back(edge);
    }
  }
}

bool RegionIndex::contains(Point point) const {
  return glm::clamp(point, box_.min, box_.max) == point && encloses(bands_[band_at(point.y)], point);
}

std::optional<Point> RegionIndex::nearest_boundary(Point point, double reach) const {
  std::optional<Point> nearest;
  for (std::size_t band = band_at(point.y - reach); band <= band_at(point.y + reach); ++band) {
    for (const Segment& edge : bands_[band]) {
      const auto [left, right] = std::minmax(edge.from.x, edge.to.x);
      if (point.x + reach < left || point.x - reach > right) {
        continue;
      }
      const Point candidate = nearest_point(edge, point);
      if (const double gap = glm::distance(candidate, point); gap < reach) {
        nearest = candidate;
        reach = gap;
      }
    }
  }
  return nearest;
}

bool RegionIndex::may_reach(const Polygon& polygon, double reach) const {
  const Box box = bounds({polygon});
  const Segment diagonal{box.min, box.max};
  return contains(middle(diagonal)) || nearest_boundary(middle(diagonal), length(diagonal) / 2.0 + reach);
}

std::size_t RegionIndex::band_at(double y) const {
  return static_cast<std::size_t>(std::clamp(y, box_.min.y, box_.max.y) - box_.min.y);
}

}  // namespace crowdtide
