#pragma once

#include "model/constants.h"
#include "model/space/walls.h"
#include "model/steering/half_planes.h"
#include "model/steering/policy_keys.h"
#include "model/steering/surroundings.h"

namespace crowdtide::kernels {

struct OrcaParams {
  static constexpr PolicyInfo info{.name = "orca", .range = 2.0};

  float time_horizon;       ///< Seconds.
  float wall_time_horizon;  ///< Seconds, at least the time step.

  static OrcaParams declare(PolicyKeys& keys) {
    return {
        .time_horizon = keys.duration({"time_horizon", 1.0, 0.05, 60, "s"}),
        .wall_time_horizon = keys.duration({"wall_time_horizon", 0.7, 0.05, 60, "s"}),
    };
  }
};

/// Returns one over the time in which an agent takes up a new velocity: a step, but no less than it can react
/// in.
CROWDTIDE_INLINE float response_rate(float time_step) {
  return 1.0f / (time_step > reaction_time ? time_step : reaction_time);
}

/// Returns the half-plane of velocities with which the agent does its half of avoiding one neighbour for
/// `time_horizon` seconds.
template <int N>
CROWDTIDE_INLINE HalfPlane<N> orca_half_plane(const SteeringAgent<N>& agent, const Neighbour<N>& other,
                                              float time_horizon) {
  const Vec2<N> relative = agent.velocity - other.velocity;
  const Real<N> distance_squared = square(other.distance);
  // Bodies that already overlap part at once.
  const Mask<N> overlapping = other.distance <= other.spacing;
  Real<N> inverse_horizon = 1.0f / time_horizon;
  if (any(overlapping)) {
    inverse_horizon = select(overlapping, response_rate(agent.time_step), inverse_horizon);
  }
  const Vec2<N> from_cutoff = relative - other.offset * inverse_horizon;
  const Real<N> along = dot(from_cutoff, other.offset);
  const Real<N> from_cutoff_squared = length_squared(from_cutoff);
  const Mask<N> on_cutoff =
      overlapping | ((along < 0.0f) & (square(along) > square(other.spacing) * from_cutoff_squared));

  // The root is the distance to the cut-off circle's centre, or else the length of the cone's side.
  const Real<N> root = sqrt(select(on_cutoff, from_cutoff_squared, distance_squared - square(other.spacing)));
  const Real<N> side = select(cross(other.offset, from_cutoff) > 0.0f, root, -root);
  const Vec2<N> outwards =
      select(on_cutoff, from_cutoff, perp(other.offset) * side - other.offset * other.spacing);
  const Vec2<N> normal = outwards * (1.0f / max(select(on_cutoff, root, distance_squared), 1e-12f));
  const Real<N> depth = select(on_cutoff, other.spacing * inverse_horizon - root, -dot(relative, normal));
  return {normal, dot(normal, agent.velocity) + 0.5f * depth};
}

/// Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha 2011).
template <int N>
class Orca {
 public:
  using Params = OrcaParams;

  static CROWDTIDE_INLINE constexpr int scratch_words(int neighbours) {
    return (NearWalls<N>::count + neighbours) * HalfPlanes<N>::words_each;
  }

  CROWDTIDE_INLINE Orca(const Params& params, const SteeringAgent<N>& agent, Scratch<N> scratch)
      : params_(params), agent_(agent), planes_(scratch) {}

  CROWDTIDE_INLINE void meet(const WallContact<N>& wall) {
    const Real<N> closing = max(wall.distance - agent_.radius, 0.0f) * (1.0f / params_.wall_time_horizon);
    const Mask<N> binds = closing < agent_.top_speed;
    if (any(binds)) {
      planes_.add_hard(binds, {wall.normal, -closing});
    }
  }

  CROWDTIDE_INLINE void meet(const Neighbour<N>& other) {
    planes_.add_soft(other.exists, orca_half_plane(agent_, other, params_.time_horizon));
  }

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> acceleration(Vec2<N> preferred) const {
    return (planes_.solve(preferred, agent_.top_speed) - agent_.velocity) * response_rate(agent_.time_step);
  }

 private:
  Params params_;
  const SteeringAgent<N>& agent_;
  HalfPlanes<N> planes_;
};

}  // namespace crowdtide::kernels
