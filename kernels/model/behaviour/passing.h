#pragma once

#include "model/constants.h"
#include "model/state/agents.h"

// The rule of priority, and how agents get past each other. A steering policy treats both agents of a pair
// alike, so by itself it can let them block each other for ever.

namespace crowdtide::kernels {

struct PassingParams {
  float keep_right = 0.0f;  ///< Strength of the side-step; negative keeps left.
  float squeeze = 0.0f;     ///< Share of the radius given up at full impatience.
};

/// How an agent treats one neighbour.
template <int N>
struct Interaction {
  Real<N> touching;          ///< Metres between centres at which the bodies touch. The same for both.
  Real<N> spacing;           ///< See `Neighbour::spacing`.
  Real<N> avoidance_weight;  ///< See `Neighbour::avoidance_weight`.
  /// The neighbour's heading, along the agent's own and to its left.
  Vec2<N> heading;
  Mask<N> yields;  ///< Whether the neighbour has the right of way.
};

template <int N>
class Passing {
 public:
  /// `compression` is the overlap, in metres, that the agent accepts with anyone.
  CROWDTIDE_INLINE Passing(const PassingParams& params, const Body<N>& self, Real<N> compression)
      : params_(params), self_(self), impatience_(self.mood().impatience), compression_(compression) {}

  /// Returns the radius that the agent keeps from walls. An impatient agent turns sideways, which reduces it.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> slim_radius() const {
    return self_.radius - min(self_.radius * params_.squeeze, shoulder_turn) * impatience_;
  }

  /// Records one neighbour and returns how to treat it. `wins_tie` must hold for exactly one of the pair.
  CROWDTIDE_INLINE Interaction<N> meet(Mask<N> exists, const Body<N>& other, Vec2<N> offset,
                                       Mask<N> wins_tie) {
    const Vec2<N> heading{dot(self_.heading(), other.heading()), cross(self_.heading(), other.heading())};
    // Whoever is farther along their common direction has the right of way.
    const Real<N> lag = dot(self_.heading() + other.heading(), offset);
    const Mask<N> leads = (lag < 0.0f) | ((lag == 0.0f) & wins_tie);

    // Only agents that face each other get slimmer, so a queue keeps its density.
    Real<N> touching = self_.radius + other.radius;
    const Real<N> opposition = max(-heading.x, 0.0f);
    if (any(opposition > 0.0f)) {
      sidestep_ += select(exists, opposition * swerve(offset), 0.0f);
      touching *= 1.0f - opposition * params_.squeeze * max(impatience_, other.mood().impatience);
    }
    // An impatient leader comes closer than its neighbour tolerates, and so the neighbour makes room.
    const Real<N> pressing = select(leads, impatience_, 0.0f);
    return {touching,
            touching - max(touching * params_.squeeze * pressing, min(compression_, 0.5f * touching)),
            1.0f - insistence * impatience_, heading, !leads};
  }

  /// Turns `velocity` away from oncoming neighbours, by at most 45 degrees.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> turn_aside(Vec2<N> velocity) const {
    const Real<N> leftwards = clamp(sidestep_ * abs(Real<N>(params_.keep_right)), -1.0f, 1.0f);
    return in_frame(velocity, unit(Vec2<N>{1.0f, leftwards}));
  }

 private:
  /// Returns the urge, -1 to 1, to step left for an oncoming neighbour. The agent passes on the customary
  /// side unless it is already clearly on the other.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> swerve(Vec2<N> offset) const {
    const Real<N> ahead = dot(self_.heading(), offset);
    const Real<N> leftwards = cross(self_.heading(), offset);
    const Real<N> in_the_way = max(1.0f - ahead * (1.0f / sidestep_range), 0.0f) *
                               max(1.0f - abs(leftwards) * (1.0f / sidestep_width), 0.0f);
    return select(ahead > 0.0f,
                  select(leftwards > -customary_offset * params_.keep_right, -in_the_way, in_the_way), 0.0f);
  }

  const PassingParams& params_;
  Body<N> self_;
  Real<N> impatience_;
  Real<N> compression_;
  Real<N> sidestep_ = 0.0f;  ///< Sum of the urges to step left.
};

}  // namespace crowdtide::kernels
