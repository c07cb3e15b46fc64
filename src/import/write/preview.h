#pragma once

#include <string>
#include <vector>

#include "import/plan.h"
#include "scene/scene.h"

namespace crowdtide::importing {

/// A PNG of a scene's first level as the simulation will see it, on a grid of the user's coordinates, with
/// the layers that were ignored drawn over it. The level must have a floor.
std::string preview_png(const Scene& scene, const std::vector<Layer>& layers);

}  // namespace crowdtide::importing
