#pragma once

#include "lanes/maths.h"

// What a person remembers of the last seconds and minutes.

namespace crowdtide::kernels {

struct MoodParams {
  float impatience_rate = 0.0f;   ///< One over `patience`, in 1/s.
  float closing_rate = 0.0f;      ///< One over `closing_time`, in 1/s.
  float closing_gain = 0.0f;      ///< Seconds: the closeness that a convergence of 1/s leads to.
  float frustration_rate = 0.0f;  ///< One over `urgent_after`, in 1/s; 0 if waiting makes nobody urgent.
};

/// Three running means, each from 0 to 1, which share one word of an agent's state.
template <int N>
struct Mood {
  Real<N> impatience;   ///< The share of the wanted speed that the person has lately lost.
  Real<N> closeness;    ///< How far they have given up their distance, because others converge on them.
  Real<N> frustration;  ///< The urgency that being held up has added to their crowd's.

  static CROWDTIDE_INLINE Mood unpack(Int<N> word) {
    const auto part = [&](int index) { return to_real((word >> (index * bits)) & most) * (1.0f / most); };
    return {part(0), part(1), part(2)};
  }

  /// Rounds up or down by a sequence that is evenly spread over the steps, so that changes far smaller than
  /// one unit still add up correctly.
  [[nodiscard]] CROWDTIDE_INLINE Int<N> pack(std::int32_t step) const {
    const float dither =
        static_cast<float>((static_cast<std::uint32_t>(step) * 0x9e3779b9U) >> 20U) * 0x1p-12f;
    const auto part = [&](Real<N> value, int index) {
      return truncate(saturate(value) * static_cast<float>(most) + dither) << (index * bits);
    };
    return part(impatience, 0) | part(closeness, 1) | part(frustration, 2);
  }

  /// Returns the mood after a step in which the agent wanted `wanted` m/s and made `progress` m/s along its
  /// heading, while its neighbours converged on it at `convergence`, in 1/s.
  [[nodiscard]] CROWDTIDE_INLINE Mood after(const MoodParams& params, Real<N> wanted, Real<N> progress,
                                            Real<N> convergence, float time_step) const {
    // The lost share may leave the range from 0 to 1, so that being jostled to and fro averages out.
    const Real<N> lost = clamp((wanted - progress) / max(wanted, 1e-3f), -1.0f, 2.0f);
    return {
        impatience + (select(wanted > 0.0f, lost, 0.0f) - impatience) * (params.impatience_rate * time_step),
        closeness + (convergence * params.closing_gain - closeness) * (params.closing_rate * time_step),
        frustration + (2.0f * impatience - 1.0f) * (params.frustration_rate * time_step)};
  }

 private:
  static constexpr int bits = 10;
  static constexpr int most = (1 << bits) - 1;
};

}  // namespace crowdtide::kernels
