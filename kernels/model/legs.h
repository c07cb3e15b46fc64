#pragma once

#include "model/line.h"
#include "model/waiting.h"

namespace crowdtide::kernels {

enum class LegKind : std::uint8_t {
  walk,   ///< To a waypoint.
  leave,  ///< To an exit.
  wait,   ///< Until the tick in the person's `Trip::mark`.
};

/// One stretch of a route. A route's legs follow each other in the table, and end at an exit.
template <int N>
struct Leg {
  Int<N> field;  ///< Where the target's floor field starts among the signposts.
  Int<N> row;    ///< Of the crowd's parameters.
  Int<N> kind;
  Real<N> mean_speed;  ///< The crowd's, m/s.

  [[nodiscard]] CROWDTIDE_INLINE Mask<N> is(LegKind which) const { return kind == static_cast<int>(which); }
};

/// Where on a leg's target each person makes for.
template <int N>
struct Aim {
  Real<N> peak;  ///< The favourite place on a waypoint's line, 0 to 1; negative for none.
  /// The spots of a holding area. With none, people wait where they are.
  Int<N> first_spot, spot_count;
  Int<N> stay;  ///< Index into the stays, for a wait that begins on arrival; otherwise negative.
};

/// The one person whom a user may steer.
struct Puppet {
  std::int32_t id = -1;
  Vec2<1> wish = Vec2<1>::zero();  ///< The direction, times the share of the free speed.
};

struct Routes {
  const std::int32_t* signposts = nullptr;
  // For each leg.
  const Leg<1>* legs = nullptr;
  const Aim<1>* aims = nullptr;
  const Line<1>* lines = nullptr;  ///< The part of its waypoint's line that people aim at.
  const std::int32_t* crowds = nullptr;

  const Line<1>* spots = nullptr;  ///< Each at its `from()`.
  const Stay* stays = nullptr;
  const Puppet* puppet = nullptr;
  std::uint32_t seed = 0;
};

}  // namespace crowdtide::kernels
