#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/crowding.h"
#include "analysis/flow.h"
#include "scene/scene.h"

namespace crowdtide {

/// Tracks as the laboratory experiments measure them: the steady flow over a scene's first measuring line,
/// and the crowding of its first measuring area meanwhile.
struct Observation {
  SteadyFlow flow;
  double width = 0.0;  ///< Metres, of the line.
  std::optional<double> lane_order;
  std::vector<Crowding> frames;  ///< Empty if the scene has no measuring area.
  Crowding mean;
};

/// None if the scene has no measuring line, or too few people cross it.
std::optional<Observation> observe(const Scene& scene, std::span<const Trajectory> tracks);

}  // namespace crowdtide
