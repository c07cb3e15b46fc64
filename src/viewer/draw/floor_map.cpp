#include "viewer/draw/floor_map.h"

#include <algorithm>
#include <glm/common.hpp>
#include <vector>

#include "geometry/operations.h"

namespace crowdtide::viewer {

glm::dvec3 on_floor(const Scene& scene, int level, Point place) {
  return {place, height_at(scene, level, place)};
}

Box site_bounds(const Scene& scene) {
  Box all = bounds(scene.levels.front().floor);
  for (const Level& level : scene.levels) {
    const Box box = bounds(level.floor);
    all = {glm::min(all.min, box.min), glm::max(all.max, box.max)};
  }
  return all;
}

int floor_count(const Scene& scene) {
  return static_cast<int>(
      std::ranges::count_if(scene.levels, [](const Level& level) { return !level.flight; }));
}

int layer_of(const Scene& scene, int level) {
  const std::optional<Flight>& flight = scene.levels[level].flight;
  return flight ? flight->lower : level;
}

Region open_floor(const Scene& scene, int layer, const Barriers& barriers) {
  Region floor = scene.levels[layer].floor;
  std::vector<Polygon> parts;
  for (int stair = floor_count(scene); stair < std::ssize(scene.levels); ++stair) {
    if (layer_of(scene, stair) == layer) {
      parts.push_back(scene.levels[stair].floor.front());
    }
  }
  if (!parts.empty()) {
    parts.insert(parts.end(), floor.begin(), floor.end());
    floor = unite(parts);
  }
  for (std::size_t i = 0; i < barriers.obstacles.size(); ++i) {
    if (barriers.obstacles[i] && layer_of(scene, scene.obstacles[i].level) == layer) {
      floor = subtract(floor, scene.obstacles[i].area);
    }
  }
  return floor;
}

}  // namespace crowdtide::viewer
