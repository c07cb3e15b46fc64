#pragma once

#include <set>

#include "scene/scene.h"

namespace crowdtide::viewer {

/// Which levels are left out of the picture: some floors, and the stairs that lead up to them.
struct Cutaway {
  std::set<int> floors;  ///< Indices into `Scene::levels`.

  [[nodiscard]] bool hides(const Scene& scene, int level) const {
    const std::optional<Flight>& flight = scene.levels[level].flight;
    return floors.contains(flight ? flight->upper : level);
  }
};

}  // namespace crowdtide::viewer
