#pragma once

#include "model/constants.h"
#include "model/density/field.h"

// How an agent reads the density field in a given direction.

namespace crowdtide::kernels {

/// The weight of the density at each whole metre along a line of sight. A ray ends at the first weight of 0.
///
/// DenseSense's kernel is a Gaussian centred 1 m ahead, with a standard deviation of 1.5 m along the
/// direction and 0.6 m across. The field is already smoothed by 0.6 m, so the default weights supply the
/// remainder: exp(-(metres - 1)² / (2 (1.5² - 0.6²))).
struct KernelWeights {
  static constexpr int behind = 2;
  static constexpr int ahead = 4;

  float weights[behind + 1 + ahead] = {0.0925f, 0.3471f, 0.7676f, 1.0f, 0.7676f, 0.3471f, 0.0925f};

  [[nodiscard]] CROWDTIDE_INLINE float at(int metres) const { return weights[behind + metres]; }
};

/// The crowd that an agent sees in one direction.
template <int N>
struct DensitySample {
  Real<N> density;   ///< Other people per m², under the kernel.
  Real<N> oncoming;  ///< The share of the agents ahead that head against this agent's route.
  Mask<N> walled;    ///< Whether a wall stands within the first metre.
};

/// Samples the density field along rays from one agent. A ray has a sample (tap) every metre, up to a wall.
template <int N>
class DensityProbe {
 public:
  CROWDTIDE_INLINE DensityProbe(const Site& site, const DensityField& field, Place<N> place, Vec2<N> heading)
      : site_(site),
        field_(field),
        place_(place),
        heading_(heading),
        tile_(gather(site.tiles, site.grid.tile(place))),
        density_here_(read(place, WallView<N>(site.walls, tile_, place),
                           is_walled(site.grid.tile(place)) | (tile_.end_tall < tile_.end_wall))
                          .density -
                      own_density(0)) {}

  [[nodiscard]] CROWDTIDE_INLINE DensitySample<N> look(Vec2<N> direction, const KernelWeights& kernel) const {
    const Taps ahead = follow(direction, 1, KernelWeights::ahead, kernel);
    const Taps behind = follow(direction, -1, KernelWeights::behind, kernel);
    const Real<N> weight = ahead.weight + behind.weight + kernel.at(0);
    const Real<N> density = (ahead.density + behind.density + density_here_ * kernel.at(0)) / weight;
    return {max(density, 0.0f), saturate(0.5f * ahead.against / (max(ahead.density, 0.0f) + lone_density)),
            ahead.weight == 0.0f};
  }

 private:
  /// Weighted sums over some points of the field.
  struct Taps {
    Real<N> weight, density;
    Real<N> against;  ///< Density minus the flux along the route, which is twice the oncoming density.
  };

  /// Returns the agent's own contribution to the field, exp(-metres² / (2 0.6²)) / (2 pi 0.6²). It is
  /// subtracted, because an agent is no obstacle to itself.
  static CROWDTIDE_INLINE constexpr float own_density(int metres) {
    return metres == 0 ? 0.4421f : metres == 1 ? 0.1102f : 0.0f;
  }

  [[nodiscard]] CROWDTIDE_INLINE Mask<N> is_walled(Int<N> tile) const {
    return gather(site_.walled, tile) != 0;
  }

  [[nodiscard]] CROWDTIDE_INLINE CellDensity<N> cell_at(Place<N> centre) const {
    return gather(field_.cells, DensityLattice::cell(site_.grid.tile(centre), centre));
  }

  /// Reads the field at a point. In the open the nearest cell and its gradient suffice. Near a wall that cell
  /// may be hidden, so the visible ones are interpolated, which makes the result independent of how the wall
  /// lies.
  [[nodiscard]] CROWDTIDE_INLINE Taps read(Place<N> point, const WallView<N>& walls,
                                           Mask<N> near_wall) const {
    Taps tap{1.0f, 0.0f, 0.0f};
    if (any(!near_wall)) {
      const Place<N> centre = DensityLattice::centre(point);
      const CellDensity<N> cell = cell_at(centre);
      tap = {1.0f, cell.density_at(point, centre), cell.density - cell.flux_along(heading_)};
    }
    if (any(near_wall)) {
      const BilinearStencil<N> stencil(point, walls);
      Real<N> density = 0.0f;
      Real<N> flux = 0.0f;
      CROWDTIDE_UNROLL
      for (int corner = 0; corner < BilinearStencil<N>::corners; ++corner) {
        const CellDensity<N> cell = cell_at(stencil.centres[corner]);
        density += stencil.weights[corner] * cell.density;
        flux += stencil.weights[corner] * cell.flux_along(heading_);
      }
      tap = {1.0f, select(near_wall, density, tap.density), select(near_wall, density - flux, tap.against)};
    }
    return tap;
  }

  /// Sums up to `count` taps, forwards if `sign` is 1 and backwards if it is -1.
  [[nodiscard]] CROWDTIDE_INLINE Taps follow(Vec2<N> direction, int sign, int count,
                                             const KernelWeights& kernel) const {
    Taps ray{0.0f, 0.0f, 0.0f};
    Mask<N> in_sight = Mask<N>::all();
    Place<N> from = place_;
    WallView<N> walls = WallView<N>::sightlines(site_.walls, tile_, place_);
    for (int metres = 1; metres <= count && kernel.at(sign * metres) > 0.0f; ++metres) {
      const Place<N> point = place_.moved(direction * (static_cast<float>(sign * metres) * units_per_metre));
      in_sight &= !walls.hides(point - from);
      from = point;
      const Int<N> tile = site_.grid.tile(point);
      walls = WallView<N>::sightlines(site_.walls, gather(site_.tiles, tile), point);
      const Taps tap = read(point, walls, is_walled(tile));
      const Real<N> weight = select(in_sight, kernel.at(sign * metres), Real<N>(0.0f));
      ray = {ray.weight + weight, ray.density + weight * (tap.density - own_density(metres)),
             ray.against + weight * tap.against};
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

}  // namespace crowdtide::kernels
