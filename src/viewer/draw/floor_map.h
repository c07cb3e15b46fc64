#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "engine/results.h"
#include "scene/scene.h"

namespace crowdtide::viewer {

/// The point of a level's floor at `place`. It is for a few points only.
glm::dvec3 on_floor(const Scene& scene, int level, Point place);

/// The box round all floors.
Box site_bounds(const Scene& scene);

/// The floors come first among the levels, and each has a layer of the map.
int floor_count(const Scene& scene);
/// A stair shares the layer of its lower floor, out of which it is cut.
int layer_of(const Scene& scene, int level);

/// Where people can stand in a layer: its levels, less the obstacles that are present.
Region open_floor(const Scene& scene, int layer, const Barriers& barriers);

/// The grid on which density is found, with how much floor lies round each cell.
struct FloorMap {
  FloorMap(const Scene& scene, const Barriers& barriers);

  glm::ivec3 size{};  ///< Cells along x and y, and layers.
  double cell = 1.0;  ///< Metres.
  Point origin{};     ///< The centre of the first cell.
  /// 0 to 1: the floor, put through the same filter as people are in deposit.comp and smooth.comp.
  std::vector<float> shares;
};

}  // namespace crowdtide::viewer
