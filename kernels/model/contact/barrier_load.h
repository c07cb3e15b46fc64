#pragma once

#include "model/hazards.h"
#include "model/routing/counting_lines.h"

// The load that people put on each metre of wall, barrier and gate.
//
// Each face of a wall is cut into short panels. In every step, a person who touches a face adds their push to
// the nearest of its panels. Every sample then turns the sums into a mean load on the metre round each panel.
// The panels follow the wall and no lattice, so the result does not depend on how the wall is turned.

namespace crowdtide::kernels {

/// A short piece of one face of a wall or gate.
struct Panel {
  static constexpr float longest = 0.25f;  ///< Metres.

  Place<1> centre;  ///< A hair in front of the face, so that it lies on the floor.
  Vec2<1> normal;   ///< Unit vector from the face towards the people.
};

struct PanelLoad {
  std::int32_t pushes;  ///< Newtons, summed over the steps since the last sample.
  std::int32_t latest;  ///< The load on the metre round the panel at the last sample, in N/m.
  std::int32_t before;  ///< The greatest such load at the window's earlier samples.

  /// The greatest load of the current window, in N/m.
  [[nodiscard]] CROWDTIDE_INLINE std::int32_t greatest() const { return latest > before ? latest : before; }
};

/// A body in one step, as walls and gates feel it.
template <int N>
struct PressingBody {
  Place<N> place;
  Real<N> radius;  ///< Metres that it keeps from walls.
  Vec2<N> force;   ///< The net force on it from other bodies and from its own leaning, in newtons.
  Vec2<N> wanted;  ///< The stride that the walls allow, in metres.
  Vec2<N> stride;  ///< The same, or zero if a metered gate holds it back.
};

struct BarrierLoads {
  Grid grid;
  const Panel* panels = nullptr;  ///< In the order of the tiles that hold their centres.
  /// For each tile, the number of panels in earlier tiles. The tile without floor has none.
  const std::int32_t* starts = nullptr;
  PanelLoad* loads = nullptr;
  std::int32_t panel_count = 0;

  /// Passes the force on each body to the walls that it touches, and to a metered gate that holds it back.
  ///
  /// Each takes the component along its normal. The next gets only what is left, so that the two walls of a
  /// shallow corner do not both bear the whole force.
  template <int N>
  CROWDTIDE_INLINE void bear(Mask<N> active, const PressingBody<N>& body, const NearWalls<N>& walls,
                             const TileContents<N>& tile, const CountingLines& lines) const {
    // Metres. A body that slides along a wall is at its radius only to within rounding.
    constexpr float slack = 0.01f;
    const Mask<N> pushed = active & (length_squared(body.force) > 0.0f);
    const Real<N> reach = body.radius + slack;
    if (panel_count == 0 ||
        !any(pushed & ((walls.contacts[0].distance < reach) | (tile.first_counting_line >= 0)))) {
      return;
    }
    Vec2<N> force = body.force;
    CROWDTIDE_UNROLL
    for (const WallContact<N>& wall : walls.contacts) {
      const Real<N> push = -dot(force, wall.normal);
      const Mask<N> presses = pushed & (wall.distance < reach) & (push > 0.0f);
      force = select(presses, force + wall.normal * push, force);
      for_each_lane(presses, [&](int lane) {
        const Vec2<1> normal{wall.normal.x[lane], wall.normal.y[lane]};
        add_push(Place<1>{body.place.x[lane], body.place.y[lane]} + normal * -wall.distance[lane], normal,
                 push[lane]);
      });
    }
    const Mask<N> held = (length_squared(body.stride) == 0.0f) & (length_squared(body.wanted) > 0.0f);
    for_each_lane(pushed & held & (tile.first_counting_line >= 0), [&](int lane) {
      press_gate(lines, tile.first_counting_line[lane], {body.place.x[lane], body.place.y[lane]},
                 {body.wanted.x[lane], body.wanted.y[lane]}, {force.x[lane], force.y[lane]});
    });
  }

  /// The first half of taking a sample. Samples count from 1.
  CROWDTIDE_INLINE void begin_sample(std::int32_t panel, std::int32_t sample) const {
    PanelLoad& load = loads[panel];
    load.before = sample % window_samples == 1 ? 0 : load.greatest();
    load.latest = 0;
  }

  /// The second half: adds a panel's mean push over `steps` steps to each metre that the panel is part of.
  CROWDTIDE_INLINE void spread(std::int32_t panel, std::int32_t steps) const {
    if (loads[panel].pushes == 0) {
      return;
    }
    const float mean = static_cast<float>(loads[panel].pushes) / static_cast<float>(steps);
    loads[panel].pushes = 0;
    const Panel pushed = panels[panel];
    for_each_near(pushed.centre, metre_reach, [&](std::int32_t other) {
      if (const std::int32_t part = round(share_of_metre(pushed, panels[other]) * mean).value; part > 0) {
        atomic_add(&loads[other].latest, part);
      }
    });
  }

 private:
  /// No panel that counts towards a metre is farther from its middle than this, in metres.
  static constexpr float metre_reach = 0.85f;

  /// Returns the share of the push on `pushed` that counts towards the metre round `middle`.
  ///
  /// The metre has soft ends: the weight is 1 up to 0.25 m from its middle, and falls to 0 at 0.75 m. So one
  /// person's push counts in full, and the sum for a row of people hardly depends on where each stands. A
  /// curve counts by its component along the middle's normal. A wall round a corner, the far face of a thin
  /// wall and a parallel wall do not count.
  static CROWDTIDE_INLINE Real<1> share_of_metre(const Panel& pushed, const Panel& middle) {
    constexpr float least_agreement = 0.6f;  // The cosine of 53 degrees.
    constexpr float most_setback = 0.3f;     // Metres.
    const Vec2<1> offset = pushed.centre - middle.centre;
    const Real<1> agreement = dot(pushed.normal, middle.normal);
    const Mask<1> same_wall =
        (agreement > least_agreement) & (abs(dot(offset, middle.normal)) < most_setback);
    return select(same_wall, agreement * saturate(1.5f - 2.0f * abs(cross(offset, middle.normal))), 0.0f);
  }

  /// Calls `visit(panel)` for the panels within `reach` metres of a place, and for the rest of their tiles.
  template <class Visit>
  CROWDTIDE_INLINE void for_each_near(Place<1> place, float reach, Visit visit) const {
    constexpr int metre = 1 << fraction_bits;
    const auto units = static_cast<std::int32_t>(reach * units_per_metre);
    for (std::int32_t y = (place.y.value - units) & -metre; y <= place.y.value + units; y += metre) {
      for (std::int32_t x = (place.x.value - units) & -metre; x <= place.x.value + units; x += metre) {
        const std::int32_t tile = grid.tile(Place<1>{x, y}).value;
        for (std::int32_t panel = starts[tile]; panel < starts[tile + 1]; ++panel) {
          visit(panel);
        }
      }
    }
  }

  /// Adds a push, in newtons, to the panel that is nearest to the point of contact and faces the same way.
  CROWDTIDE_INLINE void add_push(Place<1> contact, Vec2<1> normal, float newtons) const {
    constexpr float reach = 1.2f * Panel::longest;
    // In m². At a projecting corner two panels are equally near, and the one that faces the body wins.
    constexpr float cost_of_turning = 0.05f;
    // This keeps the sum of a sample within 32 bits.
    constexpr float most_newtons = 1e5f;
    std::int32_t nearest = -1;
    float least = reach * reach + cost_of_turning;
    for_each_near(contact, reach, [&](std::int32_t panel) {
      const float agreement = dot(panels[panel].normal, normal).value;
      const float cost =
          length_squared(panels[panel].centre - contact).value + cost_of_turning * (1.0f - agreement);
      if (agreement > 0.0f && cost < least) {
        least = cost;
        nearest = panel;
      }
    });
    if (nearest >= 0) {
      atomic_add(&loads[nearest].pushes, round(min(Real<1>(newtons), most_newtons)).value);
    }
  }

  /// Passes a force to the metered gate that `wanted` would cross. The tile's lines start at `first`.
  CROWDTIDE_INLINE void press_gate(const CountingLines& lines, std::int32_t first, Place<1> place,
                                   Vec2<1> wanted, Vec2<1> force) const {
    for (std::int32_t index = first; index < lines.listed[first].end; ++index) {
      const Line<1>& line = lines.listed[index].line;
      const int direction = lines.listed[index].meter < 0 ? 0 : crossing(line, place, place + wanted);
      if (direction != 0) {
        const Vec2<1> normal = perp(unit(line.to() - line.from())) * static_cast<float>(direction);
        if (const float push = -dot(force, normal).value; push > 0.0f) {
          add_push(place + normal * dot(line.from() - place, normal), normal, push);
        }
        return;
      }
    }
  }
};

}  // namespace crowdtide::kernels
