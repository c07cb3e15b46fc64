#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "engine/change.h"
#include "scene/scene.h"

namespace crowdtide {

/// Where a run went over to another scene.
struct Branch {
  std::int64_t step = 0;  ///< Steps completed by then. It comes before the edits of the same step.
  Scene scene;
};

/// What a user did to a run, so that it can be done again. Both lists are in order of step.
struct Script {
  std::vector<Edit> edits = {};
  std::vector<Branch> branches = {};
  std::int64_t last_step = std::numeric_limits<std::int64_t>::max();  ///< Where they stopped it.
};

/// The scene under which a run that began with `first` arrives at `step`.
inline const Scene& scene_before(std::int64_t step, const Scene& first, const Script& script) {
  const Scene* scene = &first;
  for (const Branch& branch : script.branches) {
    scene = branch.step < step ? &branch.scene : scene;
  }
  return *scene;
}

}  // namespace crowdtide
