#pragma once

#include "model/encounter.h"
#include "model/steering/half_planes.h"
#include "model/walls.h"

namespace crowdtide::kernels {

struct HardDiscsParams {
  float give_way = 0.3f;  ///< The speed at which a disc backs off, as a share of its top speed.
};

/// Rigid discs with no force between them (Sikora and Malinowski 2013).
///
/// In a step each disc may close half the gap to a neighbour, so two never take the same place, and it
/// slides along what it touches. Discs that only stopped would arch over an exit for good, so a disc also
/// backs off one that has the right of way.
template <int N>
class HardDiscs {
 public:
  using Params = HardDiscsParams;

  static CROWDTIDE_INLINE constexpr int scratch_words(int neighbours) {
    return (NearWalls<N>::count + neighbours) * HalfPlanes<N>::words_each;
  }

  CROWDTIDE_INLINE HardDiscs(const Params& params, const Walker<N>& walker, Scratch<N> scratch)
      : params_(params), walker_(walker), planes_(scratch) {}

  CROWDTIDE_INLINE void meet(const WallContact<N>& wall) {
    keep_clear(wall.exists(), wall.normal, wall.distance - walker_.radius);
  }

  CROWDTIDE_INLINE void meet(const Encounter<N>& other) {
    const Vec2<N> away = other.offset * (-1.0f / other.distance);
    const Real<N> gap = other.distance - other.spacing;
    keep_clear(other.exists, away, 0.5f * gap);
    constexpr float touch = 0.01f;  // Metres.
    retreat_ = select(other.exists & other.has_right_of_way & (gap < touch), retreat_ + away, retreat_);
  }

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> acceleration(Vec2<N> preferred) const {
    const Vec2<N> back = unit(retreat_);
    const Real<N> lacking = max(params_.give_way * walker_.top_speed - dot(preferred, back), 0.0f);
    const Vec2<N> velocity = planes_.solve(preferred + back * lacking, walker_.top_speed);
    return (velocity - walker_.velocity) * (1.0f / walker_.time_step);
  }

 private:
  CROWDTIDE_INLINE void keep_clear(Mask<N> exists, Vec2<N> normal, Real<N> room) {
    const Real<N> closing = max(room, 0.0f) * (1.0f / walker_.time_step);
    const Mask<N> binds = exists & (closing < walker_.top_speed);
    if (any(binds)) {
      planes_.add_hard(binds, {normal, -closing});
    }
  }

  Params params_;
  const Walker<N>& walker_;
  HalfPlanes<N> planes_;
  Vec2<N> retreat_ = Vec2<N>::zero();
};

}  // namespace crowdtide::kernels
