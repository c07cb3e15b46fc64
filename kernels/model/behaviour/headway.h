#pragma once

#include "model/behaviour/passing.h"
#include "model/space/walls.h"
#include "model/steering/surroundings.h"

// The law of headway. The density filter's speed never falls to zero, so by itself it lets a queue close up
// until the bodies jam. Under this law an agent walks no faster than the gap to its leader allows:
//
//   gap   = sqrt(ahead² + (left * D / W)²) - D
//   speed = gap / time_gap + anticipation * (the leader's speed)
//
// D and W are the half-length and half-width of the ellipse that the agent keeps free. Calm agents keep
// `standstill_gap` in front, and also to the side when they stand. They also keep off walls. Eager agents do
// none of this.

namespace crowdtide::kernels {

struct HeadwayParams {
  float time_gap = 0.0f;        ///< Seconds; 0 turns the law off.
  float anticipation = 0.0f;    ///< The share of the leader's speed that needs no gap.
  float standstill_gap = 0.0f;  ///< Metres between the bodies of calm people who stand.
  float lane_width = 1.0f;      ///< W of a walking or eager agent, as a share of the distance at contact.
  float walking_speed = 1.0f;   ///< m/s from which an agent no longer keeps its distance to the side.
  float overtaking = 0.0f;   ///< The share of the speed that the leader costs which goes into stepping round.
  float compression = 0.0f;  ///< Metres of overlap that an agent accepts for each unit of eagerness.
  float wall_shyness =
      0.0f;  ///< The tangent of the angle by which a calm agent turns off a wall that it touches.
};

/// Returns how eager an agent is. At 1 it keeps no distance, and beyond that it only presses harder.
template <int N>
CROWDTIDE_INLINE Real<N> eagerness(Real<N> closeness, Real<N> urgency) {
  return closeness + urgency * (1.0f / eager_urgency);
}

template <int N>
class Headway {
 public:
  CROWDTIDE_INLINE Headway(const HeadwayParams& params, const SteeringAgent<N>& agent, Real<N> eagerness)
      : params_(params),
        heading_(agent.heading),
        speed_(dot(agent.velocity, agent.heading)),
        calm_(saturate(1.0f - eagerness)),
        roundness_(saturate(1.0f - speed_ * (1.0f / params.walking_speed)) * calm_) {}

  CROWDTIDE_INLINE void meet(const WallContact<N>& wall, Real<N> radius) {
    const Real<N> nearness = saturate(1.0f - (wall.distance - radius) * (1.0f / elbow_room));
    off_walls_ += cross(heading_, wall.normal) * square(nearness);
  }

  CROWDTIDE_INLINE void meet(const Neighbour<N>& other, const Interaction<N>& interaction) {
    const Mask<N> same_way = other.exists & (interaction.heading.x > 0.0f);
    if (params_.time_gap == 0.0f || !any(same_way)) {
      return;
    }
    const Real<N> ahead = dot(heading_, other.offset);
    const Real<N> left = cross(heading_, other.offset);

    const Real<N> half_length = interaction.touching + params_.standstill_gap * calm_;
    const Real<N> lane = interaction.touching * params_.lane_width;
    const Real<N> half_width = lane + (half_length - lane) * roundness_;
    const Real<N> gap = length(Vec2<N>{ahead, left * half_length / half_width}) - half_length;
    const Real<N> allowed =
        gap * (1.0f / params_.time_gap) + params_.anticipation * dot(heading_, other.velocity);
    const Mask<N> leads = same_way & interaction.yields & (ahead > 0.0f) & (allowed < allowed_);
    allowed_ = select(leads, allowed, allowed_);
    leader_left_ = select(leads, left, leader_left_);
    leader_distance_ = select(leads, other.distance, leader_distance_);

    const Real<N> clearance = other.distance - interaction.touching;
    const Real<N> lever = select(same_way, saturate(1.0f - clearance * (1.0f / elbow_room)) * left, 0.0f);
    inward_turns_ -= lever * interaction.heading.y;
    levers_ += lever * left;
  }

  /// The rate, in 1/s, at which the paths of those beside the agent close in on its own as it walks. It is
  /// zero in a lane and in a queue that stands.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> convergence() const { return speed_ * inward_turns_ / levers_; }

  /// Slows a preferred velocity to what the leader allows. Some of the lost speed goes into stepping round
  /// the leader, unless the agent is hemmed in, which its `closeness` says.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> limit(Vec2<N> preferred, Real<N> closeness) const {
    const Real<N> wanted = length(preferred);
    const Real<N> kept = clamp(allowed_, 0.0f, wanted);
    const Real<N> aside =
        (wanted - kept) * params_.overtaking * (1.0f - closeness) * leader_left_ / leader_distance_;
    const Vec2<N> shy = perp(heading_) * (wanted * params_.wall_shyness * calm_ * off_walls_);
    return limit_length(preferred + shy, kept) - perp(heading_) * aside;
  }

 private:
  const HeadwayParams& params_;
  Vec2<N> heading_;
  Real<N> speed_;             ///< m/s along the heading.
  Real<N> calm_;              ///< The share of its distances that the agent keeps.
  Real<N> roundness_;         ///< 1 if the agent keeps the same distance to the side as in front.
  Real<N> allowed_ = 1e6f;    ///< The speed that the leader allows, in m/s.
  Real<N> off_walls_ = 0.0f;  ///< The urge to step left, away from walls. One that touches gives up to 1.
  Real<N> leader_left_ = 0.0f, leader_distance_ = 1.0f;
  // A least-squares fit of how the neighbours' headings turn inwards with their offset to the side. The first
  // lever, in m², makes the result fade when there are few neighbours.
  Real<N> inward_turns_ = 0.0f;
  Real<N> levers_ = elbow_room * elbow_room / 2;
};

}  // namespace crowdtide::kernels
