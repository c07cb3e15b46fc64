#pragma once

#include "model/agents.h"
#include "model/walls.h"

namespace crowdtide::kernels {

/// What a density cell holds while it is smoothed. All four spread alike, so their ratios are true
/// beside a wall as in the open: that is DenseSense's free-space term.
template <int N>
struct CellSums {
  Real<N> people;
  Real<N> heading_x, heading_y;  ///< Summed over those people.
  Real<N> floor;                 ///< m².
};

/// The cell next door in each direction, or the cell itself where a wall is in between.
template <int N>
struct CellLinks {
  Int<N> east, north, west, south;
};

/// The smoothed crowd at a cell's centre.
template <int N>
struct CellDensity {
  static constexpr float flux_unit = 1.0f / 1024;

  Real<N> density;           ///< Persons/m².
  Real<N> slope_x, slope_y;  ///< Its gradient, persons/m³.
  Int<N> packed_flux;        ///< Headings per m², as two signed halves in `flux_unit`s.

  [[nodiscard]] CROWDTIDE_INLINE Real<N> density_at(Vec2<N> offset) const {
    return max(density + dot(Vec2<N>{slope_x, slope_y}, offset), 0.0f);
  }
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> flux() const {
    return Vec2<N>{to_real((packed_flux << 16) >> 16), to_real(packed_flux >> 16)} * flux_unit;
  }
};

/// The four cell centres round a place, with bilinear weights shared out among those in sight of it.
template <int N>
struct Footprint {
  static constexpr int corners = 4;

  Place<N> centres[corners];
  Real<N> weights[corners];  ///< They add up to 1, or to 0 if no centre is in sight.

  CROWDTIDE_INLINE Footprint(Place<N> place, const WallView<N>& walls) {
    constexpr int units = DensityLattice::units;
    const Place<N> first = DensityLattice::centre(Place<N>{place.x - units / 2, place.y - units / 2});
    Real<N> total = 1e-12f;
    CROWDTIDE_UNROLL
    for (int corner = 0; corner < corners; ++corner) {
      centres[corner] = {first.x + (corner % 2) * units, first.y + (corner / 2) * units};
      const Vec2<N> offset = centres[corner] - place;
      // A trace of weight keeps a far corner in use when it is the only one in sight.
      const Real<N> weight =
          (DensityLattice::spacing - abs(offset.x)) * (DensityLattice::spacing - abs(offset.y)) + 1e-5f;
      weights[corner] = select(walls.hides(offset), 0.0f, weight);
      total += weights[corner];
    }
    const Real<N> scale = 1.0f / total;
    CROWDTIDE_UNROLL
    for (Real<N>& weight : weights) {
      weight *= scale;
    }
  }
};

/// The crowd as a field. People are counted into cells of 0.5 m, and diffuse with no flow across walls
/// until each is a bell as wide as DenseSense's kernel is across its axis.
struct DensityField {
  static constexpr int passes = 4;
  /// The share of the difference that crosses each link in a pass.
  static constexpr float diffusion = 0.17f;
  /// Of the bell, in metres. Each pass adds twice `diffusion` times the squared spacing to its square.
  static constexpr float deviation = 0.6f;

  /// For each cell, three sums of 21 bits, so that one atomic adds to all: weight, and weight times
  /// (1 + heading) / 2 for x and for y. Zero between refreshes.
  std::uint64_t* deposits = nullptr;
  const float* floor = nullptr;  ///< What a crowd of 1 /m² would deposit.
  const CellLinks<1>* links = nullptr;
  CellSums<1>* sums[2] = {};  ///< Passes go from one to the other.
  CellDensity<1>* cells = nullptr;
  std::int32_t cell_count = 0;

  template <int N>
  CROWDTIDE_INLINE void deposit(const Site& site, const AgentArrays& agents, Batch<N> batch) const {
    deposit(site, gather(agents.motion, batch.slot).place(), gather(agents.stance, batch.slot).heading(),
            batch.active);
  }

  /// `heading` may be any vector whose parts are from -1 to 1.
  template <int N>
  CROWDTIDE_INLINE void deposit(const Site& site, Place<N> place, Vec2<N> heading, Mask<N> active) const {
    const Footprint<N> footprint(place, site.walls_at(site.grid.tile(place), place));
    CROWDTIDE_UNROLL
    for (int corner = 0; corner < Footprint<N>::corners; ++corner) {
      const Place<N> centre = footprint.centres[corner];
      const Int<N> cell = DensityLattice::cell(site.grid.tile(centre), centre);
      const Real<N> weight = footprint.weights[corner] * whole_person;
      const Int<N> people = round(weight);
      const Int<N> east = round(weight * (0.5f + 0.5f * heading.x));
      const Int<N> north = round(weight * (0.5f + 0.5f * heading.y));
      for_each_lane(active & (people > 0), [&](int lane) {
        atomic_add(&deposits[cell[lane]], static_cast<std::uint64_t>(people[lane]) |
                                              static_cast<std::uint64_t>(east[lane]) << sum_bits |
                                              static_cast<std::uint64_t>(north[lane]) << (2 * sum_bits));
      });
    }
  }

  CROWDTIDE_INLINE void collect(std::int32_t cell) const {
    const std::uint64_t packed = deposits[cell];
    deposits[cell] = 0;
    const float people = unpack(packed, 0);
    store(sums[0], cell,
          {people, 2 * unpack(packed, 1) - people, 2 * unpack(packed, 2) - people, floor[cell]});
  }

  template <int Pass>
  CROWDTIDE_INLINE void smooth(std::int32_t cell) const {
    const Stencil old(sums[Pass % 2], links, cell);
    store(sums[(Pass + 1) % 2], cell,
          {old.diffused(&CellSums<1>::people), old.diffused(&CellSums<1>::heading_x),
           old.diffused(&CellSums<1>::heading_y), old.diffused(&CellSums<1>::floor)});
  }

  /// Returns the cell's density, or 0 if it has too little floor to stand for a place.
  CROWDTIDE_INLINE float finish(std::int32_t cell) const {  // NOLINT(modernize-use-nodiscard)
    const Stencil last(sums[passes % 2], links, cell);
    // DenseSense's floor on the free space.
    const Real<1> per_area = 1.0f / max(last.here.floor, 0.2f * cell_area);
    const Real<1> density = last.here.people * per_area;
    const auto slope = [&](const CellSums<1>& ahead, const CellSums<1>& behind) {
      const Real<1> rise = ahead.people - behind.people - density * (ahead.floor - behind.floor);
      return rise * per_area * (0.5f / DensityLattice::spacing);
    };
    const auto half = [&](Real<1> sum) {
      return round(clamp(sum * per_area * (1.0f / CellDensity<1>::flux_unit), -32767.0f, 32767.0f));
    };
    store(cells, cell,
          {density, slope(last.east, last.west), slope(last.north, last.south),
           (half(last.here.heading_x) & 0xffff) | (half(last.here.heading_y) << 16)});
    return select(last.here.floor > 0.5f * cell_area, density, 0.0f).value;
  }

 private:
  static constexpr int sum_bits = 21;
  static constexpr float whole_person = 4096.0f;
  static constexpr float cell_area = DensityLattice::spacing * DensityLattice::spacing;

  struct Stencil {
    CellSums<1> here{}, east{}, north{}, west{}, south{};

    CROWDTIDE_INLINE Stencil(const CellSums<1>* from, const CellLinks<1>* all_links, std::int32_t cell) {
      const CellLinks<1> next = load(all_links, cell);
      here = load(from, cell);
      east = gather(from, next.east);
      north = gather(from, next.north);
      west = gather(from, next.west);
      south = gather(from, next.south);
    }
    [[nodiscard]] CROWDTIDE_INLINE Real<1> diffused(Real<1> CellSums<1>::* sum) const {
      return here.*sum * (1.0f - 4 * diffusion) +
             (east.*sum + north.*sum + west.*sum + south.*sum) * diffusion;
    }
  };

  static CROWDTIDE_INLINE float unpack(std::uint64_t packed, int index) {
    const auto sum = static_cast<std::int32_t>((packed >> (index * sum_bits)) & ((1U << sum_bits) - 1));
    return static_cast<float>(sum) * (1.0f / whole_person);
  }
};

}  // namespace crowdtide::kernels
