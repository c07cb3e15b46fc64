#pragma once

#include "model/routing/floor_field_node.h"
#include "model/routing/waiting.h"

// Detects agents that have stopped making progress along their route.

namespace crowdtide::kernels {

/// An agent is stalled if its way is open and it wants to walk, but it has gained less than 1 m in this time.
constexpr std::int32_t stall_seconds = 60;

/// Records when an agent last made progress. The word is a tick rounded down to a whole second, with the
/// distance to the target in the freed low bits. The tick at which a wait ends is therefore also a valid
/// mark, and one that does not count as stalled.
template <int N>
struct ProgressMark {
  static constexpr int distance_bits = FloorFieldNode<N>::distance_bits;
  static_assert(1 << distance_bits == ticks_per_second);

  Int<N> word;

  static CROWDTIDE_INLINE ProgressMark at(std::int32_t tick, Int<N> distance) {
    return {(tick & -ticks_per_second) | distance};
  }

  [[nodiscard]] CROWDTIDE_INLINE Int<N> second() const { return word >> distance_bits; }
  /// Marks are rounded down to whole seconds, so the strict comparison ensures that a full minute has passed.
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> stalled_at(std::int32_t tick) const {
    return tick / ticks_per_second - second() > stall_seconds;
  }

  /// Returns the mark after a step. `walking` is false for agents that cannot or do not want to go on, and
  /// these never stall.
  [[nodiscard]] CROWDTIDE_INLINE ProgressMark updated(std::int32_t tick, Int<N> distance,
                                                      Mask<N> walking) const {
    constexpr int metre = static_cast<int>(1.0f / FloorFieldNode<N>::distance_unit);
    const Int<N> gained = FloorFieldNode<N>::difference(word, distance);
    // If the distance has grown by several metres, the agent was rerouted or carried off, so the mark
    // restarts.
    const Mask<N> stuck = walking & (gained < metre) & (gained > -4 * metre);
    return {select(stuck, word, at(tick, distance).word)};
  }
};

}  // namespace crowdtide::kernels
