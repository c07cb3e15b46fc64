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

struct Routes {
  const std::int32_t* signposts = nullptr;
  const Leg<1>* legs = nullptr;
  const Line<1>* lines = nullptr;  ///< For each leg, the part of its waypoint's line that people aim at.
  std::uint32_t seed = 0;
};

/// Where an agent should go now.
template <int N>
struct Guidance {
  Signpost<N> signpost;
  Vec2<N> heading;  ///< A unit vector, or zero.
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
CROWDTIDE_INLINE Guidance<N> guide(const Routes& routes, const Grid& grid, const Trip<N>& trip,
                                   const Leg<N>& leg, Place<N> place, const NearWalls<N>& walls) {
  const Signpost<N> signpost{
      gather(routes.signposts, leg.field + route_node(grid, place, walls.contacts[0]))};
  Vec2<N> direction = signpost.direction();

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
  return {signpost, unit(direction)};
}

}  // namespace crowdtide::kernels
