#pragma once

#include "model/agents.h"
#include "model/encounter.h"

// The manners that get people past each other. Steering alone treats two people alike, so they can
// block each other for good; here they keep to one side, turn their shoulders and take turns.

namespace crowdtide::kernels {

struct PassingParams {
  float keep_right = 1.0f;       ///< Strength of the side-step; negative keeps left.
  float squeeze = 0.35f;         ///< Share of the radius given up at full impatience.
  float impatience_rate = 0.5f;  ///< Per second of being held up.
  float queue_spacing = 0.5f;    ///< Metres left to the person in front while the way is shut.
  float tune[8] = {};
};

/// How two people treat each other.
template <int N>
struct Manners {
  Real<N> touching;  ///< Metres between centres at which the bodies touch. The same for both.
  Real<N> spacing;   ///< See Encounter.
  Real<N> regard;    ///< See Encounter.
};

template <int N>
class Passing {
 public:
  CROWDTIDE_INLINE Passing(const PassingParams& params, const Stance<N>& self)
      : params_(params), self_(self) {}

  /// The radius of a body that turns sideways as far as its impatience makes it.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> slim_radius() const {
    return self_.radius * (1.0f - params_.squeeze * self_.impatience);
  }

  /// `wins_tie` must hold for exactly one of the two.
  CROWDTIDE_INLINE Manners<N> meet(Mask<N> exists, const Stance<N>& other, Vec2<N> offset, Real<N> distance,
                                   Mask<N> wins_tie) {
    const Real<N> opposition =
        saturate(-dot(self_.heading(), other.heading()) * params_.tune[0] + params_.tune[1]);
    const Real<N> ahead = dot(self_.heading(), offset);
    const Real<N> leftwards = cross(self_.heading(), offset);

    // Someone oncoming is passed on the customary side, unless they are plainly on the other.
    constexpr float look_ahead = 2.0f;
    constexpr float lane_width = 0.7f;
    constexpr float custom = 0.2f;
    const Real<N> in_the_way = opposition * saturate(1.0f - ahead * (1.0f / look_ahead)) *
                               saturate(1.0f - abs(leftwards) * (1.0f / lane_width));
    const Real<N> swerve = select(leftwards > -custom * params_.keep_right, -in_the_way, in_the_way);
    sidestep_ += select(exists & (ahead > 0.0f), swerve, 0.0f);
    headway_ = select(exists & (ahead > 0.5f * distance), min(headway_, distance), headway_);

    const Real<N> slimming = params_.squeeze * max(self_.impatience, other.impatience);
    const Real<N> touching = (self_.radius + other.radius) * (1.0f - slimming * opposition);
    // Whoever is farther along their common direction has the right of way.
    const Real<N> lag = dot(self_.heading() + other.heading(), offset);
    const Mask<N> first = (lag < 0.0f) | ((lag == 0.0f) & wins_tie);
    const Real<N> insistence = select(first, self_.impatience, 0.0f);
    return {touching, touching * (1.0f - params_.tune[2] * insistence),
            1.0f - params_.tune[3] * max(insistence, self_.impatience * opposition)};
  }

  /// The preferred velocity, turned aside from those oncoming, and held back in a queue at a shut way.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> adjust(Vec2<N> preferred, Mask<N> way_is_shut) const {
    constexpr float braking_distance = 0.5f;
    const float strength = params_.keep_right < 0.0f ? -params_.keep_right : params_.keep_right;
    const Vec2<N> turn =
        unit(Vec2<N>{1.0f, clamp(sidestep_ * strength * params_.tune[4], -params_.tune[5], params_.tune[5])});
    const Real<N> room = saturate((headway_ - params_.queue_spacing) * (1.0f / braking_distance));
    return in_frame(preferred, turn) * select(way_is_shut, room, 1.0f);
  }

  /// The impatience after a step that made `progress` m/s of the `wanted`.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> impatience_after(Real<N> progress, Real<N> wanted,
                                                          float time_step) const {
    const Real<N> change = params_.impatience_rate * time_step;
    const Mask<N> held_up = (wanted > 0.0f) & (progress < params_.tune[6] * wanted);
    return saturate(self_.impatience + select(held_up, change, -change * params_.tune[7]));
  }

 private:
  const PassingParams& params_;
  Stance<N> self_;
  Real<N> sidestep_ = 0.0f;  ///< To the left.
  Real<N> headway_ = 10.0f;  ///< Metres to the nearest person in front.
};

}  // namespace crowdtide::kernels
