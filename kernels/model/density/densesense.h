#pragma once

#include "model/density/probe.h"
#include "model/density/speed_law.h"

// The DenseSense density filter (Best, Narang, Curtis and Manocha 2014). An agent samples the density along
// an arc of directions. The density limits its stride, and so its speed, in each, and it takes the direction
// that brings it nearest to its goal.

namespace crowdtide::kernels {

/// The last four members are Crowdtide's additions to DenseSense, and have no effect at 0.
struct DenseSenseParams {
  static constexpr int most_angles = 15;

  struct Turn {
    float cosine, sine;
  };

  std::int32_t angles = 1;
  Turn turns[most_angles] = {{1.0f, 0.0f}};  ///< Straight ahead first, then increasingly wide.
  KernelWeights kernel;
  SpeedParams speed;
  float avoid_oncoming = 0.0f;  ///< Share of a direction's score that is lost if everyone there is oncoming.
  float keep_right = 0.0f;      ///< Bonus for turning right, scaled by the share of oncoming agents ahead.
  float ignore_oncoming =
      0.0f;  ///< Share of oncoming agents left out of the density, since they will soon have passed.
  float spread = 0.0f;  ///< Strength of the drift towards the side with the lower density.
};

/// Returns the filtered velocity as shares of the free speed, along the heading and to its left.
template <int N>
CROWDTIDE_INLINE Vec2<N> filter_velocity(const DensityProbe<N>& probe, Vec2<N> heading, Real<N> free_speed,
                                         const DenseSenseParams& params) {
  Vec2<N> chosen = Vec2<N>::zero();
  Real<N> best = -1e9f;
  Real<N> density_ahead = 0.0f;
  Real<N> oncoming_ahead = 0.0f;
  Real<N> thinning = 0.0f;  // How much the density falls towards the left.
  for (int angle = 0; angle < params.angles; ++angle) {
    const Vec2<N> turn{params.turns[angle].cosine, params.turns[angle].sine};
    const DensitySample<N> sample = probe.look(in_frame(heading, turn), params.kernel);
    if (angle == 0) {
      density_ahead = sample.density;
      oncoming_ahead = sample.oncoming;
    }
    thinning += select(sample.walled, 0.0f, turn.y * (density_ahead - sample.density));
    const Real<N> density = sample.density * (1.0f - params.ignore_oncoming * sample.oncoming);
    const Real<N> share = speed_share(density, free_speed, params.speed);
    // This ranks directions in the same order as the distance left after one second to a goal ahead.
    const Real<N> progress = turn.x - share * free_speed * (0.5f / goal_distance);
    const Real<N> lane =
        params.avoid_oncoming * sample.oncoming + params.keep_right * oncoming_ahead * turn.y;
    const Real<N> worth = share * (progress - lane);
    const Mask<N> better = angle == 0 ? Mask<N>::all() : (worth > best) & !sample.walled;
    best = select(better, worth, best);
    chosen = select(better, turn * share, chosen);
  }
  // The arc is too coarse to resolve the slight drift that widens a stream, so the drift is added here.
  return in_frame(chosen, unit(Vec2<N>{1.0f, params.spread * thinning / (density_ahead + sparse_density)}));
}

}  // namespace crowdtide::kernels
