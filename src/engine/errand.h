#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "geometry/primitives.h"

// What becomes of the goals of led groups. Positions are local metres.

namespace crowdtide {

/// From `no_room` on, there was no path.
enum class Outcome : std::int32_t { under_way, arrived, replaced, no_room, walls, goal_taken, groups };
inline constexpr int outcome_count = 7;

/// "under way", "arrived", "replaced" or "no path".
std::string_view name_of(Outcome outcome);
/// Why there was no path; empty if there was one.
std::string_view reason_for(Outcome outcome);

/// One goal of one group.
struct Errand {
  Point goal{};
  double begun = 0.0;  ///< Seconds at which it was first planned.
  double ended = 0.0;  ///< Seconds; meaningless while it is under way.
  int group = 0;       ///< Index into `Scene::groups`.
  Outcome outcome = Outcome::under_way;
  std::int64_t replans = 0;
};

/// A led group now, as planned.
struct GroupState {
  std::optional<Errand> errand;  ///< Its latest.
  Polyline path;                 ///< What the leader has still to walk.
  Ring region;                   ///< Round the group.
};

}  // namespace crowdtide
