#pragma once

#include "model/signpost.h"

namespace crowdtide::kernels {

/// A person is stalled who has an open way, wants to walk, and got less than 1 m along it in so many seconds.
constexpr std::int32_t stall_seconds = 60;

/// The second and the distance to the target, both wrapped, at which a person last made headway.
template <int N>
struct ProgressMark {
  static constexpr int distance_bits = Signpost<N>::distance_bits;

  Int<N> word;

  static CROWDTIDE_INLINE ProgressMark at(std::int32_t second, Int<N> distance) {
    return {(Int<N>(second) << distance_bits) | distance};
  }

  [[nodiscard]] CROWDTIDE_INLINE Int<N> seconds_until(std::int32_t second) const {
    return (second - (word >> distance_bits)) & ((1 << (32 - distance_bits)) - 1);
  }
  /// Marks are cut to whole seconds, so one second more makes sure of the full minute.
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> stalled_at(std::int32_t second) const {
    return seconds_until(second) > stall_seconds;
  }

  /// `walking` is false for those with no wish or no way to go on, who cannot stall.
  [[nodiscard]] CROWDTIDE_INLINE ProgressMark updated(std::int32_t second, Int<N> distance,
                                                      Mask<N> walking) const {
    constexpr int metre = static_cast<int>(1.0f / Signpost<N>::distance_unit);
    constexpr int unused_bits = 32 - distance_bits;
    const Int<N> gained = (((word & ((1 << distance_bits) - 1)) - distance) << unused_bits) >> unused_bits;
    // A way that has grown by several metres is another way: the person was rerouted or carried off.
    const Mask<N> stuck = walking & (gained < metre) & (gained > -4 * metre);
    return {select(stuck, word, at(second, distance).word)};
  }
};

}  // namespace crowdtide::kernels
