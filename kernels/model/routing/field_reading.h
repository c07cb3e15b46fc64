#pragma once

#include "model/constants.h"
#include "model/routing/floor_field_node.h"
#include "model/space/walls.h"

// How a direction is read from a floor field.

namespace crowdtide::kernels {

/// Returns a floor field's direction at a place. It is not of unit length. `own` is the place's node, and
/// `start` is where the field begins in `fields`.
///
/// In the open, neighbouring nodes agree and the nearest is enough. Near a wall they do not, and the nearest
/// would make the way through a door depend on where the door lies among the nodes. There the four nodes
/// round the place are interpolated, without those that are behind a wall or have no direction.
template <int N>
CROWDTIDE_INLINE Vec2<N> field_direction(const Grid& grid, const std::int32_t* fields, Int<N> start,
                                         Place<N> place, FloorFieldNode<N> own, const NearWalls<N>& walls) {
  const Mask<N> near_wall = walls.contacts[0].distance < wall_clearance + RouteLattice::spacing;
  if (!any(near_wall)) {
    return own.direction();
  }
  constexpr int units = RouteLattice::units;
  const Place<N> first = RouteLattice::centre(Place<N>{place.x - units / 2, place.y - units / 2});
  // The nearest node's small extra weight breaks the tie where two ways part.
  Vec2<N> sum = own.direction() * 1e-4f;
  CROWDTIDE_UNROLL
  for (int corner = 0; corner < 4; ++corner) {
    const Place<N> centre{first.x + (corner % 2) * units, first.y + (corner / 2) * units};
    const Vec2<N> offset = centre - place;
    const FloorFieldNode<N> node{gather(fields, start + RouteLattice::cell(grid.tile(centre), centre))};
    Mask<N> counts = node.is(WayState::open) | node.is(WayState::shut);
    CROWDTIDE_UNROLL
    for (const WallContact<N>& wall : walls.contacts) {
      counts &= dot(offset, wall.normal) > -wall.distance;
    }
    const Real<N> weight = (RouteLattice::spacing - abs(offset.x)) * (RouteLattice::spacing - abs(offset.y));
    sum += node.direction() * select(counts, weight, 0.0f);
  }
  return select(near_wall, sum, own.direction());
}

/// Returns how free a body is to leave its streamline: 0 against a wall, where only the streamline itself
/// leads round a corner, and 1 from `wall_margin` on.
template <int N>
CROWDTIDE_INLINE Real<N> leeway(const WallContact<N>& wall, Real<N> radius) {
  return saturate((wall.distance - radius) * (1.0f / wall_margin));
}

}  // namespace crowdtide::kernels
