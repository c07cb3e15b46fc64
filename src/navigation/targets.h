#pragma once

#include <optional>
#include <vector>

#include "navigation/floor_field.h"
#include "scene/scene.h"

namespace crowdtide {

/// Where a leg of a route leads: a waypoint, an exit, or with neither, the nearest exit.
struct Target {
  std::optional<int> waypoint;
  std::optional<int> exit;

  bool operator==(const Target&) const = default;
};

/// A crowd's targets in walking order.
std::vector<Target> route_of(const Crowd& crowd);

/// The part of a waypoint's line on which people draw their points. Its ends are often on walls.
Segment aim_line(const Waypoint& waypoint);

/// The nodes at which people have reached the target.
std::vector<Goal> goals_of(const Target& target, const Scene& scene, const Terrain& terrain);

}  // namespace crowdtide
