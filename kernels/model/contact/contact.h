#pragma once

#include "model/constants.h"
#include "model/space/walls.h"
#include "model/steering/surroundings.h"

// Contact between bodies, modelled as damped springs, and the limits that walls put on a move.

namespace crowdtide::kernels {

struct BodyParams {
  float stiffness = 5000.0f;  ///< Newtons per metre of overlap.
  /// The share of an overlap that each body backs out of in a step: stiffness dt² / mass.
  float yield = 0.22f;
  float max_acceleration = 5.0f;  ///< m/s², not counting contact forces.
  float max_speed_factor = 1.3f;  ///< Top speed over free speed.
  float lean = 0.0f;  ///< The push of a fully urgent agent, as the overlap in metres that would balance it.

  /// The largest `yield` that is stable for a close-packed body with six contacts.
  static constexpr float most_yield = 0.22f;
  /// The greatest speed, in m/s, at which overlapping bodies part, however many are piled on one spot.
  static constexpr float fastest_recoil = 3.0f;
};

/// Accumulates the push of the bodies that overlap one agent.
template <int N>
struct Contact {
  Vec2<N> overlap = Vec2<N>::zero();  ///< Sum of depth times the normal towards the agent, metres.
  Real<N> depth = 0.0f;               ///< Sum of the depths, metres.

  CROWDTIDE_INLINE void meet(const SteeringAgent<N>& agent, const Neighbour<N>& other, Real<N> touching) {
    const Mask<N> touches = other.exists & (other.distance < touching);
    if (!any(touches)) {
      return;
    }
    const Vec2<N> towards = other.offset * (1.0f / other.distance);
    // Using the overlap predicted a moment ahead damps the springs.
    const Real<N> closing = dot(agent.velocity - other.velocity, towards) *
                            (0.5f * max(Real<1>(agent.time_step), reaction_time).value);
    const Real<N> pressed = max(touching - other.distance + closing, 0.0f);
    overlap = select(touches, overlap - towards * pressed, overlap);
    depth = select(touches, depth + (touching - other.distance), depth);
  }

  /// Adds the agent's own push if it touches another body. `effort` is its heading, times a share of its
  /// strength.
  CROWDTIDE_INLINE void lean(Vec2<N> effort, const BodyParams& params) {
    // The depths add up both sides of a squeeze.
    const Real<N> able = saturate(1.0f - depth * (params.stiffness * (0.5f / disabling_squeeze)));
    overlap = select(depth > 0.0f, overlap + effort * (params.lean * able), overlap);
  }
};

/// Returns the velocity after one step at the policy's acceleration, ignoring contact.
template <int N>
CROWDTIDE_INLINE Vec2<N> next_velocity(const SteeringAgent<N>& agent, Vec2<N> acceleration,
                                       const BodyParams& params) {
  const Vec2<N> change = limit_length(acceleration, params.max_acceleration) * agent.time_step;
  return limit_length(agent.velocity + change, agent.top_speed);
}

/// Returns the displacement, in metres, from the policy's acceleration and the contacts, ignoring walls.
template <int N>
CROWDTIDE_INLINE Vec2<N> free_stride(const SteeringAgent<N>& agent, Vec2<N> acceleration,
                                     const Contact<N>& contact, const BodyParams& params) {
  const Vec2<N> velocity = next_velocity(agent, acceleration, params);
  const Vec2<N> recoil =
      limit_length(contact.overlap * params.yield, BodyParams::fastest_recoil * agent.time_step);
  return velocity * agent.time_step + recoil;
}

/// Clips a stride so that the body slides along nearby walls and its centre crosses none.
template <int N>
CROWDTIDE_INLINE Vec2<N> stop_at_walls(const SteeringAgent<N>& agent, Vec2<N> stride,
                                       const NearWalls<N>& near, const WallView<N>& walls) {
  if (walls.empty()) {
    return stride;
  }
  // The nearest wall is applied last, so that it takes priority. The second round settles corners.
  for (int round = 0; round < 2; ++round) {
    CROWDTIDE_UNROLL
    for (int rank = NearWalls<N>::count - 1; rank >= 0; --rank) {
      const WallContact<N>& wall = near.contacts[rank];
      const Real<N> least = min(agent.radius - wall.distance, stepping_out * agent.time_step);
      const Real<N> lacking = least - dot(stride, wall.normal);
      stride = select(lacking > 0.0f, stride + wall.normal * lacking, stride);
    }
  }

  // The least distance from a centre to a wall, in metres. It is far above rounding error and well below any
  // body's radius, so ordinary sliding never reaches it.
  constexpr float core = 0.02f;
  const Mask<N> at_risk = length(stride) > near.contacts[0].distance - core;
  return any(at_risk) ? select(at_risk, stride * walls.safe_share(stride, core), stride) : stride;
}

}  // namespace crowdtide::kernels
