#pragma once

#include "model/encounter.h"
#include "model/passing.h"

// The distance that people keep by choice. DenseSense's speed never falls to zero, so on its own a queue
// closes up until the bodies jam in an arch. These rules act at the scale of the nearest neighbours.

namespace crowdtide::kernels {

struct DistancingParams {
  float time_gap = 0.0f;        ///< Seconds kept to the person in front; 0 for none.
  float personal_space = 0.0f;  ///< m/s at which someone standing moves off a neighbour who touches them.
  float queue_spacing = 0.0f;   ///< Metres between centres left to the person in front in a queue.
};

template <int N>
class Distancing {
 public:
  CROWDTIDE_INLINE Distancing(const DistancingParams& params, Vec2<N> heading)
      : params_(params), heading_(heading) {}

  CROWDTIDE_INLINE void meet(const Encounter<N>& other, const Manners<N>& manners) {
    const Real<N> ahead = dot(heading_, other.offset);
    const Real<N> aside = abs(cross(heading_, other.offset));
    // Those who wait their turn keep behind whoever has the right of way, and join a stream that passes
    // before them, as from a row of seats, only at a gap.
    constexpr float gap_to_join = 0.25f;  // Metres more than to the person in front.
    const Mask<N> passes_by = (abs(manners.agreement) < 0.6f) & (length_squared(other.velocity) > 0.01f);
    const Mask<N> in_front = other.exists & (ahead > 0.5f * other.distance) &
                             (aside < 1.5f * manners.touching) & (manners.yields | passes_by);
    const Real<N> distance = select(passes_by, other.distance - gap_to_join, other.distance);
    nearest_ahead_ = select(in_front, min(nearest_ahead_, distance), nearest_ahead_);

    // Shares of the distance at which bodies touch: how far aside someone is still in the way, and how
    // far behind them a follower comes to rest.
    constexpr float lane = 0.6f;
    constexpr float standstill = 1.25f;
    const Mask<N> in_lane = (ahead > 0.0f) & (aside < manners.touching * lane);
    gap_ = select(other.exists & manners.yields & (manners.agreement > 0.1f) & in_lane,
                  min(gap_, other.distance - manners.touching * standstill), gap_);

    constexpr float arms_length = 0.3f;  // Metres.
    const Real<N> closeness =
        square(saturate(1.0f - (other.distance - manners.touching) * (1.0f / arms_length)));
    const Real<N> weight = select(ahead > 0.0f, other.regard, 1.0f) * closeness;
    crowding_ = select(other.exists, crowding_ + other.offset * (weight / other.distance), crowding_);
  }

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> adjust(Vec2<N> preferred, Mask<N> queueing) const {
    // Seconds per metre: how sharply a walker turns off a neighbour, for each m/s of `personal_space`.
    constexpr float turning = 3.0f;
    const Vec2<N> retreat = crowding_ * -params_.personal_space;
    Real<N> speed = length(preferred);
    const Vec2<N> turned = preferred + retreat * (speed * turning);
    if (params_.time_gap > 0.0f) {
      constexpr float shuffle = 0.01f;  // m/s, so that no ring of followers can hold itself up.
      speed = min(speed, max(gap_ * (1.0f / params_.time_gap), shuffle));
    }
    constexpr float braking_distance = 0.5f;  // Metres.
    const Real<N> room = saturate((nearest_ahead_ - params_.queue_spacing) * (1.0f / braking_distance));
    return limit_length(turned, select(queueing, speed * room, speed)) + retreat;
  }

 private:
  static constexpr float far = 100.0f;

  const DistancingParams& params_;
  Vec2<N> heading_;
  Real<N> nearest_ahead_ = far;         ///< Metres between centres.
  Real<N> gap_ = far;                   ///< Metres that can be closed on the person being followed.
  Vec2<N> crowding_ = Vec2<N>::zero();  ///< Towards those who are too near; about 1 for each who touches.
};

}  // namespace crowdtide::kernels
