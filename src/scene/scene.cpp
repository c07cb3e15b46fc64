#include "scene/scene.h"

#include <cmath>

namespace crowdtide {

double mean_speed(const Crowd& crowd) {
  double mean = 0.0;
  for (const Cohort& cohort : crowd.cohorts) {
    mean += cohort.share * cohort.speed.mean();
  }
  return mean;
}

bool adapts(const Scene& scene) {
  return std::ranges::any_of(scene.crowds, [](const Crowd& crowd) { return crowd.steering == "adaptive"; });
}

Point shortest_way(Point offset, const std::optional<Point>& torus) {
  return torus ? offset - *torus * Point(std::round(offset.x / torus->x), std::round(offset.y / torus->y))
               : offset;
}

double height_at(const Surface& surface, Point point) {
  double along = glm::dot(point - surface.origin, surface.uphill);
  if (surface.tread > 0.0) {
    // A point on the edge of a step is on that step, however it was rounded.
    along = std::floor((along + 2.0 * resolution) / surface.tread) * surface.tread;
  }
  return surface.height + surface.gradient * along;
}

double height_at(const Scene& scene, int level, Point point) {
  double height = scene.levels[level].height;
  for (const Surface& surface : scene.surfaces) {
    if (surface.level == level && contains(surface.area, point)) {
      height = height_at(surface, point);
    }
  }
  return height;
}

}  // namespace crowdtide
