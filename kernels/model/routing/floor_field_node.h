#pragma once

#include "lanes/vec2.h"

// The packed format of a floor field, which gives the direction and distance to a target.

namespace crowdtide::kernels {

/// What a floor field says about the way from a node to its target.
enum class WayState : std::uint8_t {
  none,     ///< There is no way.
  open,     ///< It can be walked now.
  shut,     ///< It leads to a closed gate or an obstacle that the timetable put there.
  arrived,  ///< The node is at the target.
};

/// One node of a floor field, packed in 32 bits. From the lowest: `WayState` (2 bits), sight (4), bearing
/// (11), distance (9) and swing (6).
template <int N>
struct FloorFieldNode {
  static constexpr int pieces = 4;  ///< The pieces into which `sight` divides a waypoint's line.
  static constexpr int bearings = 1 << 11;
  static constexpr int distance_bits = 9;
  static constexpr float distance_unit = 1.0f / 16;  ///< Metres.

  Int<N> word;

  /// At a node inside an exit, `bearing` holds the exit's number instead of a direction.
  static CROWDTIDE_INLINE FloorFieldNode make(WayState state, Int<N> bearing, Int<N> distance) {
    return {static_cast<int>(state) | (bearing << 6) | ((distance & ((1 << distance_bits) - 1)) << 17)};
  }
  [[nodiscard]] CROWDTIDE_INLINE FloorFieldNode with(WayState state) const {
    return {(word & ~3) | static_cast<int>(state)};
  }
  [[nodiscard]] CROWDTIDE_INLINE FloorFieldNode with_sight(Int<N> bits) const { return {word | (bits << 2)}; }
  [[nodiscard]] CROWDTIDE_INLINE FloorFieldNode with_direction(Vec2<N> way) const {
    return {(word & ~((bearings - 1) << 6)) | (bearing_of(way) << 6)};
  }
  [[nodiscard]] CROWDTIDE_INLINE FloorFieldNode with_swing(Real<N> tangent) const {
    return {word | (round(clamp(tangent * 16.0f, -31.0f, 31.0f)) << 26)};
  }

  [[nodiscard]] CROWDTIDE_INLINE Mask<N> is(WayState state) const {
    return (word & 3) == static_cast<int>(state);
  }
  /// A bit for each piece of the waypoint's line that can be walked to in a straight line.
  [[nodiscard]] CROWDTIDE_INLINE Int<N> sight() const { return (word >> 2) & 15; }
  [[nodiscard]] CROWDTIDE_INLINE Int<N> bearing() const { return (word >> 6) & (bearings - 1); }
  /// The distance to the target, in `distance_unit`s. It wraps at 32 m, so only differences are meaningful.
  [[nodiscard]] CROWDTIDE_INLINE Int<N> distance() const { return (word >> 17) & ((1 << distance_bits) - 1); }

  /// Returns `a - b`, allowing for the wrap. Only the low `distance_bits` bits of each are used.
  static CROWDTIDE_INLINE Int<N> difference(Int<N> a, Int<N> b) {
    return ((a - b) << (32 - distance_bits)) >> (32 - distance_bits);
  }

  /// The tangent of the angle by which a dense crowd keeps left of the shortest path, so that it fills a
  /// bend.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> swing() const { return to_real(word >> 26) * (1.0f / 16); }

  // A bearing counts equal steps round the diamond |x| + |y| = 1, which needs no trigonometry.

  /// Returns the direction to walk in. It is not of unit length.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> direction() const {
    const Real<N> quarters = to_real(bearing()) * (4.0f / bearings);
    const Real<N> x = abs(quarters - 2.0f) - 1.0f;
    const Real<N> y = 1.0f - abs(x);
    return {x, select(quarters < 2.0f, y, -y)};
  }
  static CROWDTIDE_INLINE Int<N> bearing_of(Vec2<N> direction) {
    const Real<N> x = direction.x / max(abs(direction.x) + abs(direction.y), 1e-20f);
    return round(select(direction.y >= 0.0f, 1.0f - x, 3.0f + x) * (bearings / 4.0f)) & (bearings - 1);
  }
};

}  // namespace crowdtide::kernels
