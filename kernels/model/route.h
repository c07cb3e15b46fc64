#pragma once

#include "model/agents.h"
#include "model/signpost.h"
#include "model/walls.h"

namespace crowdtide::kernels {

/// One stretch of a crowd's route. A route's legs follow each other in the table, and end at an exit.
template <int N>
struct Leg {
  Int<N> field;    ///< Where the target's floor field starts among the signposts.
  Int<N> row;      ///< Of the crowd's parameters.
  Int<N> is_last;  ///< 0 or 1.
  Real<N> peak;    ///< The favourite place on the waypoint's line, 0 to 1; negative for none.
};

/// The one person whom a user may steer.
struct Puppet {
  std::int32_t id = -1;
  Vec2<1> wish = Vec2<1>::zero();  ///< The direction, times the share of the free speed.
};

struct Routes {
  const std::int32_t* signposts = nullptr;
  const Leg<1>* legs = nullptr;
  const Line<1>* lines = nullptr;  ///< For each leg, the part of its waypoint's line that people aim at.
  const std::int32_t* crowds = nullptr;  ///< For each leg.
  const Puppet* puppet = nullptr;
  std::uint32_t seed = 0;
};

/// What an agent wants now.
template <int N>
struct Intent {
  Signpost<N> signpost;
  Vec2<N> heading;    ///< A unit vector, or zero.
  Real<N> speed;      ///< m/s, with nobody about.
  Mask<N> under_way;  ///< Wants to walk, and has an open way.
  Mask<N> queueing;   ///< Waits for the way to open.
  Mask<N> arrived;    ///< At the end of the leg.
};

/// Turns a uniform draw into a triangular one that peaks at `peak`, unless that is negative.
template <int N>
CROWDTIDE_INLINE Real<N> favour(Real<N> uniform, Real<N> peak) {
  const Mask<N> before = uniform < peak;
  const Real<N> root = sqrt(select(before, uniform * peak, (1.0f - uniform) * (1.0f - peak)));
  return select(peak < 0.0f, uniform, select(before, root, 1.0f - root));
}

/// The floor field's node for someone at `place`.
template <int N>
CROWDTIDE_INLINE Int<N> route_node(const Grid& grid, Place<N> place, const WallContact<N>& nearest_wall) {
  // Half a node's diagonal. Any nearer to a thin wall, the nearest node could lie beyond it.
  constexpr float safe_distance = 0.18f;
  const Place<N> probe = place + nearest_wall.normal * max(safe_distance - nearest_wall.distance, 0.0f);
  return RouteLattice::cell(grid.tile(probe), probe);
}

/// Follows the floor field, or makes straight for the agent's own point on a waypoint once it is in sight.
template <int N>
CROWDTIDE_INLINE Vec2<N> follow(Signpost<N> signpost, const Routes& routes, const Trip<N>& trip,
                                const Leg<N>& leg, Place<N> place, const NearWalls<N>& walls,
                                Real<N> crowding) {
  // Right beside a wall, the field's own direction is what gets a body round the corner.
  const Real<N> leeway = saturate((walls.contacts[0].distance - 0.25f) * 3.0f);
  Vec2<N> direction = in_frame(signpost.direction(), {1.0f, signpost.swing() * crowding * leeway});

  if (any(signpost.sight() != 0)) {
    const Real<N> share = favour(draw(routes.seed, trip.id, trip.leg), leg.peak);
    const Int<N> piece = truncate(share * static_cast<float>(Signpost<N>::pieces));
    // The float 2^piece, built from its exponent.
    const Int<N> piece_bit = truncate(reinterpret<float>((piece + 127) << 23));
    const Line<N> line = gather(routes.lines, trip.leg);
    const Vec2<N> own_point = (line.from() - place) + (line.to() - line.from()) * share;
    direction = select((signpost.sight() & piece_bit) != 0, own_point, direction);
  }

  const Mask<N> lost = signpost.is(Passage::none);
  if (any(lost)) {
    // The field does not reach into nooks that are narrower than a body, so back out of them.
    constexpr float nook = 0.3f;
    Vec2<N> outwards = Vec2<N>::zero();
    CROWDTIDE_UNROLL
    for (const WallContact<N>& wall : walls.contacts) {
      outwards += wall.normal * max(nook - wall.distance, 0.0f);
    }
    direction = select(lost, outwards, direction);
  }
  return unit(direction);
}

template <int N>
CROWDTIDE_INLINE Intent<N> decide(const Routes& routes, const Grid& grid, const Trip<N>& trip,
                                  const Leg<N>& leg, Place<N> place, const NearWalls<N>& walls,
                                  const Stance<N>& stance, const Pace<N>& pace) {
  const Signpost<N> signpost{
      gather(routes.signposts, leg.field + route_node(grid, place, walls.contacts[0]))};
  const Mask<N> steered = trip.id == routes.puppet->id;
  const Mask<N> walking = (pace.free_speed > 0.0f) & !steered;
  const Mask<N> arrived = walking & signpost.is(Passage::arrived);
  // 0 for someone alone, and 1 once the density filter has taken a tenth off their speed.
  const Real<N> crowding = saturate(5.0f * (1.0f - square(pace.along) - square(pace.across)));
  // A node at the target points nowhere, so the old heading serves for this one step.
  const Vec2<N> heading =
      select(arrived, stance.heading(), follow(signpost, routes, trip, leg, place, walls, crowding));
  Intent<N> intent{signpost,
                   select(walking, heading, Vec2<N>::zero()),
                   pace.free_speed,
                   walking & signpost.is(Passage::open),
                   walking & signpost.is(Passage::shut),
                   arrived};
  if (any(steered)) {
    const Vec2<N> wish{routes.puppet->wish.x.value, routes.puppet->wish.y.value};
    intent.heading = select(steered, unit(wish), intent.heading);
    intent.speed = select(steered, pace.free_speed * length(wish), intent.speed);
  }
  return intent;
}

}  // namespace crowdtide::kernels
