#pragma once

#include "model/density.h"

// DenseSense (Best, Narang, Curtis and Manocha 2014): people weigh the density ahead along an arc of
// directions, and take the one in which the stride that fits gets them farthest.

namespace crowdtide::kernels {

/// How the speed falls from the free speed s as the density rises. In the paper a stride fits up to the
/// speed U = (stride_density / density)².
enum class SpeedLaw : std::uint8_t {
  capacity,  ///< (s^-3 + (capacity / density)^-3)^(-1/3): the flow levels off, as measured flows do.
  soft_cap,  ///< (s^-1.5 + U^-1.5)^(-1/1.5), which is close to Weidmann's curve.
  hard_cap,  ///< min(s, U), as in the paper.
};

struct DenseSenseParams {
  static constexpr int most_angles = 15;

  struct Turn {
    float cosine, sine;
  };

  std::int32_t angles = 1;
  Turn turns[most_angles] = {{1.0f, 0.0f}};  ///< Straight on first, then ever wider.
  /// alpha / (w (1 + beta)): the density, in persons/m², at which the stride that fits gives 1 m/s.
  float stride_density = 1.72f;
  float capacity = 1.9f;  ///< Persons/(m s).
  SpeedLaw law = SpeedLaw::capacity;
  float avoid_oncoming = 0.0f;  ///< Share of a direction's worth lost if everyone there is oncoming.
  float keep_right = 0.0f;      ///< Worth of turning right, for the same share.
};

/// The speed at a density, as a share of the free speed.
template <int N>
CROWDTIDE_INLINE Real<N> speed_share(Real<N> density, Real<N> free_speed, const DenseSenseParams& params) {
  if (params.law == SpeedLaw::capacity) {
    const Real<N> load = free_speed * density * (1.0f / params.capacity);
    return min(inverse_cube_root(1.0f + square(load) * load), 1.0f);
  }
  const Real<N> crowding = sqrt(free_speed) * density * (1.0f / params.stride_density);
  if (params.law == SpeedLaw::soft_cap) {
    return min(square(inverse_cube_root(1.0f + square(crowding) * crowding)), 1.0f);
  }
  return 1.0f / max(square(crowding), 1.0f);
}

/// What a person sees in one direction.
template <int N>
struct Outlook {
  Real<N> density;   ///< Other people per m², under DenseSense's kernel.
  Real<N> oncoming;  ///< The share of those ahead who head against the person's route.
  Mask<N> walled;    ///< A wall stands before the kernel's centre.
};

/// Reads the density field round one person.
///
/// The kernel is a bell of deviation 1.5 m along the direction and 0.6 m across, centred 1 m ahead. The
/// field is already smoothed by 0.6 m, and taps at every metre of the axis add the rest. They stop at a wall.
template <int N>
class DensityProbe {
 public:
  CROWDTIDE_INLINE DensityProbe(const Site& site, const DensityField& field, Place<N> place, Vec2<N> heading)
      : site_(site),
        field_(field),
        place_(place),
        heading_(heading),
        tile_(gather(site.tiles, site.grid.tile(place))) {
    const Footprint<N> footprint(place, WallView<N>(site.walls, tile_, place));
    Place<N> centre = footprint.centres[0];
    Real<N> best = 0.0f;
    CROWDTIDE_UNROLL
    for (int corner = 0; corner < Footprint<N>::corners; ++corner) {
      const Mask<N> better = footprint.weights[corner] > best;
      centre = {select(better, footprint.centres[corner].x, centre.x),
                select(better, footprint.centres[corner].y, centre.y)};
      best = max(best, footprint.weights[corner]);
    }
    const CellDensity<N> cell = gather(field.cells, DensityLattice::cell(site.grid.tile(centre), centre));
    density_here_ = select(best > 0.0f, cell.density_at(place - centre) - own_density(0), 0.0f);
  }

  [[nodiscard]] CROWDTIDE_INLINE Outlook<N> look(Vec2<N> direction) const {
    const Ray ahead = follow<4, 1>(direction);
    const Ray behind = follow<2, -1>(direction);
    const Real<N> weight = ahead.weight + behind.weight + tap_weight(0);
    const Real<N> density = (ahead.density + behind.density + density_here_ * tap_weight(0)) / weight;
    // The added density keeps a stray person far off from counting as a wall of people.
    return {max(density, 0.0f), saturate(0.5f * ahead.against / (max(ahead.density, 0.0f) + 0.1f)),
            ahead.weight == 0.0f};
  }

 private:
  /// Weighted sums over the taps in sight.
  struct Ray {
    Real<N> weight, density;
    Real<N> against;  ///< Density less the flux along the route: twice the oncoming density.
  };

  /// exp(-(metres - 1)² / (2 (1.5² - 0.6²))), for a tap so many metres ahead.
  static CROWDTIDE_INLINE constexpr float tap_weight(int metres) {
    const int from_centre = metres > 1 ? metres - 1 : 1 - metres;
    return from_centre == 0 ? 1.0f : from_centre == 1 ? 0.7676f : from_centre == 2 ? 0.3471f : 0.0925f;
  }
  /// The person's own bell, exp(-metres² / (2 0.6²)) / (2 pi 0.6²), which is no obstacle to them.
  static CROWDTIDE_INLINE constexpr float own_density(int metres) {
    return metres == 0 ? 0.4421f : metres * metres == 1 ? 0.1102f : 0.0f;
  }

  template <int Taps, int Sign>
  [[nodiscard]] CROWDTIDE_INLINE Ray follow(Vec2<N> direction) const {
    Ray ray{0.0f, 0.0f, 0.0f};
    Mask<N> in_sight = Mask<N>::all();
    Place<N> from = place_;
    TileContents<N> contents = tile_;
    CROWDTIDE_UNROLL
    for (int tap = 1; tap <= Taps; ++tap) {
      const Place<N> point = place_ + direction * static_cast<float>(Sign * tap);
      const Place<N> centre = DensityLattice::centre(point);
      in_sight &= !WallView<N>::sightlines(site_.walls, contents, from).hides(centre - from);

      const Int<N> tile = site_.grid.tile(centre);
      const CellDensity<N> cell = gather(field_.cells, DensityLattice::cell(tile, centre));
      const Real<N> weight = select(in_sight, tap_weight(Sign * tap), Real<N>(0.0f));
      ray.weight += weight;
      ray.density += weight * (cell.density_at(point - centre) - own_density(Sign * tap));
      ray.against += weight * (cell.density - dot(cell.flux(), heading_));
      if (tap < Taps) {
        from = centre;
        contents = gather(site_.tiles, tile);
      }
    }
    return ray;
  }

  const Site& site_;
  const DensityField& field_;
  Place<N> place_;
  Vec2<N> heading_;
  TileContents<N> tile_;
  Real<N> density_here_;
};

/// The filtered velocity as shares of the free speed, along the heading and to its left.
template <int N>
CROWDTIDE_INLINE Vec2<N> choose_pace(const DensityProbe<N>& probe, Vec2<N> heading, Real<N> free_speed,
                                     const DenseSenseParams& params) {
  Vec2<N> pace = Vec2<N>::zero();
  Real<N> best = -1e9f;
  Real<N> oncoming_ahead = 0.0f;
  for (int angle = 0; angle < params.angles; ++angle) {
    const Vec2<N> turn{params.turns[angle].cosine, params.turns[angle].sine};
    const Outlook<N> outlook = probe.look(in_frame(heading, turn));
    const Real<N> share = speed_share(outlook.density, free_speed, params);
    if (angle == 0) {
      oncoming_ahead = outlook.oncoming;
    }
    // Ranks directions as does the distance left, after one second, to a goal 10 m along the heading.
    const Real<N> headway = turn.x - share * free_speed * (1.0f / 20);
    const Real<N> lane =
        params.avoid_oncoming * outlook.oncoming + params.keep_right * oncoming_ahead * turn.y;
    const Real<N> worth = share * (headway - lane);
    const Mask<N> better = angle == 0 ? Mask<N>::all() : (worth > best) & !outlook.walled;
    best = select(better, worth, best);
    pace = select(better, turn * share, pace);
  }
  return pace;
}

}  // namespace crowdtide::kernels
