#pragma once

#include <glm/vec3.hpp>

#include "engine/results.h"
#include "scene/scene.h"

namespace crowdtide::viewer {

/// Returns the 3D point on a level's floor at `place`. Meant for a few points, not for bulk use.
glm::dvec3 on_floor(const Scene& scene, int level, Point place);

/// Returns the bounding box of all floors.
Box site_bounds(const Scene& scene);

/// Returns the number of floors. They come first among the levels, and each is a layer.
int floor_count(const Scene& scene);
/// Returns a level's layer. A stair uses that of its lower floor, from which it is cut out.
int layer_of(const Scene& scene, int level);

/// Where people can stand in a layer: its levels, less the obstacles that are present.
Region open_floor(const Scene& scene, int layer, const Barriers& barriers);

}  // namespace crowdtide::viewer
