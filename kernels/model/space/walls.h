#pragma once

#include "model/space/line.h"

// The walls near each tile, and the distance and visibility queries on them.

namespace crowdtide::kernels {

/// What lies near a tile, as ranges of the site's tables.
template <int N>
struct TileContents {
  /// Tall walls are listed first. Low walls, such as rows of seats, follow; they block movement but not
  /// sight.
  Int<N> first_wall, end_tall, end_wall;
  Int<N> first_counting_line;  ///< Negative for none.
};

/// A tile lists every tall wall within at least this many metres, which exceeds both a stride and the
/// distance between two taps of the density probe.
constexpr float least_wall_reach = 2.0f;

/// The nearest point of a wall, seen from an agent.
template <int N>
struct WallContact {
  static constexpr float nowhere = 1000.0f;  ///< The distance in lanes that have no such wall.

  Vec2<N> normal;    ///< Unit vector from the wall to the agent, or zero.
  Real<N> distance;  ///< Metres from the agent's centre.

  [[nodiscard]] CROWDTIDE_INLINE Mask<N> exists() const { return distance < nowhere; }
};

/// The walls that shape an agent's next move, nearest first. Three suffice for a doorway or a dead end.
template <int N>
struct NearWalls {
  static constexpr int count = 3;
  WallContact<N> contacts[count];
};

/// A wall's end points, in metres relative to an agent on its left.
template <int N>
struct WallSpan {
  static constexpr int most = 4;  ///< The most that are shown to one agent's policy.

  Mask<N> exists;
  Vec2<N> from, to;

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> nearest_point() const {
    const Vec2<N> span = to - from;
    return from + span * saturate(-dot(from, span) / max(length_squared(span), 1e-12f));
  }
  /// Whether the wall stands between the agent and the point at `offset` from it.
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> hides(Vec2<N> offset) const {
    return exists & (cross(from, offset) >= 0.0f) & (cross(offset, to) >= 0.0f) &
           (cross(to - from, offset - from) <= 0.0f);
  }
};

/// The walls listed for each lane's tile, seen from a place in it.
template <int N>
class WallView {
 public:
  /// `walls` has a spare entry at its end, which lanes read when their list has run out.
  CROWDTIDE_INLINE WallView(const Line<1>* walls, const TileContents<N>& tile, Place<N> place)
      : walls_(walls), first_(tile.first_wall), end_(tile.end_wall), place_(place) {}

  /// Returns a view of only the tall walls, which block sight.
  static CROWDTIDE_INLINE WallView sightlines(const Line<1>* walls, TileContents<N> tile, Place<N> place) {
    tile.end_wall = tile.end_tall;
    return {walls, tile, place};
  }

  /// Returns a view without the first `count` walls of each lane.
  [[nodiscard]] CROWDTIDE_INLINE WallView after(int count) const {
    WallView rest = *this;
    rest.first_ += count;
    return rest;
  }
  /// Returns a view that is empty in every lane outside `lanes`.
  [[nodiscard]] CROWDTIDE_INLINE WallView only_for(Mask<N> lanes) const {
    WallView some = *this;
    some.end_ = select(lanes, end_, first_);
    return some;
  }

  [[nodiscard]] CROWDTIDE_INLINE bool empty() const { return !any(first_ < end_); }

  template <class Visit>
  CROWDTIDE_INLINE void for_each(Visit visit) const {
    for (Int<N> index = first_; any(index < end_); index += 1) {
      visit(face(index));
    }
  }

  /// Whether a wall stands between the place and the point `offset` from it.
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> hides(Vec2<N> offset) const {
    Mask<N> hidden = Mask<N>::none();
    for_each([&](const WallSpan<N>& face) CROWDTIDE_IN_PLACE { hidden |= face.hides(offset); });
    return hidden;
  }

  /// Calls `visit(span)` for the nearest few walls within `range`, nearest first.
  template <class Visit>
  CROWDTIDE_INLINE void for_each_span(Real<N> range, Visit visit) const {
    // A sort key has the squared distance in its high bits and the position in the list in its low bits.
    constexpr int rank_bits = 14;
    constexpr int last_rank = (1 << rank_bits) - 1;
    constexpr std::int32_t no_key = 0x7fffffff;
    Int<N> previous = -1;
    for (int found = 0; found < WallSpan<N>::most; ++found) {
      Int<N> least = no_key;
      for (Int<N> index = first_; any(index < end_); index += 1) {
        const WallSpan<N> face = this->face(index);
        const Real<N> squared = length_squared(face.nearest_point());
        const Int<N> key =
            (truncate(min(squared, 100.0f) * 1024.0f) << rank_bits) | min(index - first_, last_rank);
        least = select(face.exists & (squared < square(range)) & (key > previous), min(least, key), least);
      }
      if (!any(least != no_key)) {
        return;
      }
      WallSpan<N> span = face(first_ + (least & last_rank));
      span.exists = least != no_key;
      visit(span);
      previous = least;
    }
  }

  /// The share of `stride` that comes no nearer than `clearance` to any wall, however thin. The tangent
  /// at a wall's nearest point has the whole wall behind it, so stopping short of that is enough.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> safe_share(Vec2<N> stride, float clearance) const {
    Real<N> share = 1.0f;
    for (Int<N> index = first_; any(index < end_); index += 1) {
      const WallSpan<N> face = this->face(index);
      const Vec2<N> point = face.nearest_point();
      const Real<N> room = max(length(point) - clearance, 0.0f);
      const Real<N> approach = dot(stride, unit(point));
      share = select(face.exists & (approach > room), min(share, room / approach), share);
    }
    return share;
  }

 private:
  /// Returns the wall at `index`. `exists` is set only if it is in the lane's list and faces the agent.
  [[nodiscard]] CROWDTIDE_INLINE WallSpan<N> face(Int<N> index) const {
    const Line<N> wall = gather(walls_, min(index, end_));
    const Vec2<N> from = wall.from() - place_;
    const Vec2<N> to = wall.to() - place_;
    return {(index < end_) & (cross(from, to) > 0.0f), from, to};
  }

  const Line<1>* walls_;
  Int<N> first_, end_;
  Place<N> place_;
};

/// The floor and its walls.
struct Site {
  Grid grid;
  const TileContents<1>* tiles = nullptr;
  const Line<1>* walls = nullptr;
  /// For each tile, 1 if a tall wall is within `least_wall_reach`. Its list may reach farther, for a policy.
  const std::int32_t* walled = nullptr;

  template <int N>
  [[nodiscard]] CROWDTIDE_INLINE WallView<N> walls_at(Int<N> tile, Place<N> place) const {
    return {walls, gather(tiles, tile), place};
  }
};

}  // namespace crowdtide::kernels
