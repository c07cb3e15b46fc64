#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "engine/results.h"
#include "scene/scene.h"

namespace crowdtide::viewer {

/// The point of a level's floor at `place`. Every height in the viewer comes from here.
glm::dvec3 on_floor(const Scene& scene, int level, Point place);

/// The box round all floors.
Box site_bounds(const Scene& scene);

/// Where people can stand on a level: its floor less the obstacles that are present.
Region open_floor(const Scene& scene, int level, const Barriers& barriers);

/// The grid on which density is found, with how much floor lies round each cell.
struct FloorMap {
  FloorMap(const Scene& scene, const Barriers& barriers);

  glm::ivec3 size{};  ///< Cells along x and y, and levels.
  double cell = 1.0;  ///< Metres.
  Point origin{};     ///< The centre of the first cell.
  /// 0 to 1: the floor, put through the same filter as people are in deposit.comp and smooth.comp.
  std::vector<float> shares;
};

}  // namespace crowdtide::viewer
