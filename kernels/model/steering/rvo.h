#pragma once

#include "model/steering/foresight.h"

namespace crowdtide::kernels {

struct RvoParams {
  float relaxation_time = 0.0625f;  ///< Seconds, at least the time step.
  float caution = 1.0f;             ///< w, metres.
  std::int32_t samples = 250;
  float max_acceleration = 5.0f;  ///< m/s².
};

/// Reciprocal velocity obstacles (van den Berg, Lin and Manocha 2008). Of random velocities c that can be
/// reached from v within the relaxation time, it takes the one with the least
///
///     caution / (time to collision at 2 c - v) + |c - preferred|.
template <int N>
class Rvo : public Foresight<N> {
 public:
  using Params = RvoParams;

  CROWDTIDE_INLINE Rvo(const Params& params, const Walker<N>& walker, Scratch<N> scratch)
      : Foresight<N>(walker, scratch), params_(params) {}

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> acceleration(Vec2<N> preferred) const {
    const Walker<N>& self = this->walker();
    const float reach = params_.max_acceleration * params_.relaxation_time;
    const Int<N> key = reinterpret<std::int32_t>(self.whim.x) ^ (reinterpret<std::int32_t>(self.whim.y) >> 7);
    Cheapest<N> best{limit_length(self.velocity, self.top_speed)};
    for (int sample = 0; sample < params_.samples; ++sample) {
      const Vec2<N> change =
          direction_at(draw<N>(0, key, 2 * sample)) * (draw<N>(0, key, 2 * sample + 1) * reach);
      const Vec2<N> velocity = self.velocity + change;
      const Real<N> detour = length(velocity - preferred);
      const Mask<N> may_win = (length_squared(velocity) <= square(self.top_speed)) & (detour < best.cost);
      if (any(may_win)) {
        // Walls do not reciprocate.
        const Real<N> danger = this->template imminence<Overlaps::skipped>(velocity + change, velocity);
        best.offer(may_win, velocity, params_.caution * danger + detour);
      }
    }
    return this->relax(best.velocity, preferred, params_.relaxation_time);
  }

 private:
  Params params_;
};

}  // namespace crowdtide::kernels
