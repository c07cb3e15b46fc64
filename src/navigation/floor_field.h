#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/signpost.h"
#include "navigation/terrain.h"

namespace crowdtide {

using Signpost = kernels::Signpost<1>;

/// A node at which a target is reached.
struct Goal {
  int node = 0;
  float distance = 0.0f;  ///< Metres to the target itself.
  int exit = 0;           ///< Which one, where the target is an exit.
};

/// Writes a signpost for every node that has a way to a goal, by fast marching (Sethian 1996).
/// `field` starts as zeros, which mean that there is none.
void march(const Terrain& terrain, const std::vector<Goal>& goals, std::span<std::int32_t> field);

}  // namespace crowdtide
