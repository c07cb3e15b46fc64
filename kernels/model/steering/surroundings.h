#pragma once

#include "lanes/vec2.h"

// The inputs of a steering policy.

namespace crowdtide::kernels {

/// The agent being steered, as a steering policy sees it.
template <int N>
struct SteeringAgent {
  Vec2<N> velocity;
  Vec2<N> heading;     ///< Unit vector along the route, or zero.
  Real<N> radius;      ///< Metres that the body keeps from walls.
  Real<N> top_speed;   ///< m/s.
  Real<N> impatience;  ///< 0 to 1. It is 1 for an agent who has lately made half the wanted speed or less.
  Vec2<N> noise;       ///< Uniform in [-0.5, 0.5)², drawn afresh for each agent and step.
  float time_step;     ///< Seconds.
  /// The normal of the nearest wall, which fades to zero as the body gains `wall_margin` from it.
  Vec2<N> touched_wall = Vec2<N>::zero();
};

/// One neighbour, as a steering policy sees it.
template <int N>
struct Neighbour {
  Mask<N> exists;
  Vec2<N> offset;    ///< From the agent to the neighbour, metres. Never zero.
  Real<N> distance;  ///< The length of `offset`.
  Vec2<N> velocity;
  Real<N> spacing;           ///< The distance between centres that the agent wants to keep.
  Real<N> avoidance_weight;  ///< 1, or less where the agent presses on and expects the neighbour to give way.
  Mask<N> has_right_of_way;  ///< True for exactly one of two people.
};

}  // namespace crowdtide::kernels
