#pragma once

#include "model/space/walls.h"
#include "model/state/agents.h"

// The density field: its cells, and how agents are deposited into them.

namespace crowdtide::kernels {

/// The contents of a density cell during smoothing. All four sums diffuse in the same way, so their ratios
/// are as accurate beside a wall as in the open. This implements DenseSense's free-space term.
template <int N>
struct CellSums {
  Real<N> people;
  Real<N> heading_x, heading_y;  ///< Sum of the agents' headings.
  Real<N> floor;                 ///< Floor area, m².
};

/// Four words that belong to one tile.
template <int N>
struct TileWords {
  Int<N> first, second, third, fourth;
};

/// The smoothed crowd at a cell's centre.
template <int N>
struct CellDensity {
  static constexpr float flux_unit = 1.0f / 1024;

  Real<N> density;           ///< Persons/m².
  Real<N> slope_x, slope_y;  ///< Its gradient, persons/m³.
  Int<N> packed_flux;        ///< Sum of headings per m², as two signed 16-bit values in `flux_unit`s.

  [[nodiscard]] CROWDTIDE_INLINE Real<N> density_at(Place<N> place, Place<N> centre) const {
    const Real<N> rise = dot(Vec2<N>{slope_x, slope_y}, units_between(centre, place));
    return max(density + rise * (1.0f / units_per_metre), 0.0f);
  }
  [[nodiscard]] CROWDTIDE_INLINE Real<N> flux_along(Vec2<N> direction) const {
    return dot(Vec2<N>{to_real((packed_flux << 16) >> 16), to_real(packed_flux >> 16)},
               direction * flux_unit);
  }
};

/// The four cell centres round a position, with bilinear weights normalised over those that no wall hides.
template <int N>
struct BilinearStencil {
  static constexpr int corners = 4;

  Place<N> centres[corners];
  Real<N> weights[corners];  ///< They sum to 1, or to 0 if no centre is visible.

  CROWDTIDE_INLINE BilinearStencil(Place<N> place, const WallView<N>& walls) {
    constexpr int units = DensityLattice::units;
    const Place<N> first = DensityLattice::centre(Place<N>{place.x - units / 2, place.y - units / 2});
    Vec2<N> offsets[corners];
    CROWDTIDE_UNROLL
    for (int corner = 0; corner < corners; ++corner) {
      centres[corner] = {first.x + (corner % 2) * units, first.y + (corner / 2) * units};
      offsets[corner] = centres[corner] - place;
      // The small added weight keeps a far corner in use when it is the only visible one.
      weights[corner] = (DensityLattice::spacing - abs(offsets[corner].x)) *
                            (DensityLattice::spacing - abs(offsets[corner].y)) +
                        1e-5f;
    }
    walls.for_each([&](const WallSpan<N>& wall) CROWDTIDE_IN_PLACE {
      CROWDTIDE_UNROLL
      for (int corner = 0; corner < corners; ++corner) {
        weights[corner] = select(wall.hides(offsets[corner]), 0.0f, weights[corner]);
      }
    });
    const Real<N> total = 1e-12f + weights[0] + weights[1] + weights[2] + weights[3];
    const Real<N> scale = 1.0f / total;
    CROWDTIDE_UNROLL
    for (Real<N>& weight : weights) {
      weight *= scale;
    }
  }
};

/// The crowd's density on a lattice. Agents are deposited into cells of 0.5 m, and the deposits diffuse with
/// no flow across walls, until each agent is a Gaussian as wide as DenseSense's kernel is across its axis.
struct DensityField {
  static constexpr int passes = 4;
  /// The share of the difference between two linked cells that flows between them in one pass.
  static constexpr float diffusion = 0.17f;
  /// The Gaussian's standard deviation, in metres. Each pass adds 2 * `diffusion` * spacing² to the variance.
  static constexpr float deviation = 0.6f;

  static constexpr float cell_area = DensityLattice::spacing * DensityLattice::spacing;
  /// DenseSense's lower bound on the free space, in m².
  static constexpr float least_floor = 0.2f * cell_area;
  /// The side, in tiles, of a block that is smoothed as a unit; see smoothing.h.
  static constexpr int block_side = 10;

  /// Three 21-bit sums for each cell, packed so that one atomic addition updates them all: the weight, and
  /// the weight times (1 + heading) / 2 in x and in y. They are zero between refreshes.
  std::uint64_t* deposits = nullptr;
  const float* floor = nullptr;  ///< For each cell, what a crowd of 1 person/m² would deposit.
  /// For each tile, four bits for each of its cells: whether it is open to the east, north, west and south.
  const std::int32_t* links = nullptr;
  const Place<1>* blocks = nullptr;  ///< The south-west corner of each block that has floor.
  CellDensity<1>* cells = nullptr;
  float* map = nullptr;  ///< Where `Task::map_density` writes each cell's density, in persons/m².
  std::int32_t cell_count = 0;
  std::int32_t block_count = 0;

  /// Adds a batch of agents to the deposits. `heading` may be any vector with components from -1 to 1.
  template <int N>
  CROWDTIDE_INLINE void deposit(const Site& site, Place<N> place, Vec2<N> heading, Mask<N> active,
                                bool alone) const {
    const BilinearStencil<N> stencil(place, site.walls_at(site.grid.tile(place), place));
    CROWDTIDE_UNROLL
    for (int corner = 0; corner < BilinearStencil<N>::corners; ++corner) {
      const Place<N> centre = stencil.centres[corner];
      const Unpacked cell(DensityLattice::cell(site.grid.tile(centre), centre));
      const Real<N> weight = stencil.weights[corner] * whole_person;
      const Int<N> people = round(weight);
      const Int<N> east = round(weight * (0.5f + 0.5f * heading.x));
      const Int<N> north = round(weight * (0.5f + 0.5f * heading.y));
      const Unpacked low(reinterpret<std::uint32_t>(people) | (reinterpret<std::uint32_t>(east) << sum_bits));
      const Unpacked high((east >> (32 - sum_bits)) | (north << (2 * sum_bits - 32)));
      for_each_lane(active & (people > 0), [&](int lane) {
        atomic_add(&deposits[cell[lane]], static_cast<std::uint64_t>(high[lane]) << 32U | low[lane], alone);
      });
    }
  }

  /// Calls `visit(part, sums)` for each cell of a tile.
  template <int N, class Visit>
  CROWDTIDE_INLINE void read_deposits(Int<N> tile, Visit visit) const {
    const auto* pairs = reinterpret_cast<const TileWords<1>*>(deposits);
    const TileWords<N> south = gather(pairs, tile + tile);
    const TileWords<N> north = gather(pairs, tile + tile + 1);
    const TileWords<N> areas = gather(reinterpret_cast<const TileWords<1>*>(floor), tile);
    visit(0, unpack(south.first, south.second, areas.first));
    visit(1, unpack(south.third, south.fourth, areas.second));
    visit(2, unpack(north.first, north.second, areas.third));
    visit(3, unpack(north.third, north.fourth, areas.fourth));
  }

  CROWDTIDE_INLINE void clear(std::int32_t tile) const {
    auto* pairs = reinterpret_cast<TileWords<1>*>(deposits);
    store(pairs, 2 * tile, {0, 0, 0, 0});
    store(pairs, 2 * tile + 1, {0, 0, 0, 0});
  }

 private:
  static constexpr int sum_bits = 21;
  static constexpr float whole_person = 4096.0f;

  /// Decodes a deposit from its low and high 32 bits.
  template <int N>
  static CROWDTIDE_INLINE CellSums<N> unpack(Int<N> low, Int<N> high, Int<N> area) {
    constexpr int low_bits = 32 - sum_bits;  // Bits of the second sum that lie in `low`.
    const auto weight = [](Int<N> bits) {
      return to_real(bits & ((1 << sum_bits) - 1)) * (1.0f / whole_person);
    };
    const Real<N> people = weight(low);
    const Real<N> east = weight(((low >> sum_bits) & ((1 << low_bits) - 1)) | (high << low_bits));
    const Real<N> north = weight(high >> (2 * sum_bits - 32));
    return {people, 2.0f * east - people, 2.0f * north - people, reinterpret<float>(area)};
  }
};

}  // namespace crowdtide::kernels
