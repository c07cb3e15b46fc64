#pragma once

#include "lanes/team.h"
#include "model/density.h"
#include "model/spatial_hash.h"

namespace crowdtide::kernels {

/// Smooths the deposits of one square block of tiles.
///
/// The block is copied into the team's memory with a rim as wide as the smoothing reaches, so all passes run
/// there. One lane is one tile. Each of its four cells has a plane for each of the four sums, so that the
/// cells next door are always a fixed distance away.
template <int N>
class BlockSmoother {
 public:
  static constexpr int rim = 3;
  static constexpr int span = DensityField::block_side + 2 * rim;
  static constexpr int tiles = span * span;
  /// Words. The spare row keeps the planes out of each other's cache sets.
  static constexpr int plane = tiles + span;
  /// Two copies of the planes, the links, the tiles' numbers, and two flags.
  static constexpr int words = (2 * 16 + 2) * plane + 2 * N;

  /// A cell, and those next door. Where a wall is in between, the cell stands in for its neighbour.
  struct Stencil {
    Real<N> here, east, north, west, south;
  };

  CROWDTIDE_INLINE BlockSmoother(const DensityField& field, const Grid& grid, Team<N> team)
      : field_(field), grid_(grid), team_(team) {}

  /// Whether none of the sorted agents is near enough to count in the block's cells.
  [[nodiscard]] CROWDTIDE_INLINE bool is_deserted(std::int32_t block, const SpatialHash& hash) const {
    const Place<1> corner = field_.blocks[block];
    team_.share(0, 1, [&](int /*index*/) { team_.write(deserted_word, Int<N>(1)); });
    team_.share(0, span, [&](int index) {
      const Place<N> middle{corner.x.value + (DensityField::block_side << (fraction_bits - 1)),
                            corner.y.value + ((lane_numbers<N>() + (index - rim)) << fraction_bits)};
      const Strip<N> row =
          strip(grid_, hash, middle, Int<N>((span << (fraction_bits - 1)) - Grid::bin_width - 1));
      if (any(row.first < row.end)) {
        team_.write(deserted_word, Int<N>(0));
      }
    });
    return any(team_.template read<std::int32_t>(deserted_word) != 0);
  }

  /// Empties the block's cells.
  CROWDTIDE_INLINE void clear(std::int32_t block) const {
    constexpr int side = DensityField::block_side;
    const Place<1> corner = field_.blocks[block];
    team_.share(0, side * side, [&](int first) {
      for (int index = first; index < first + N && index < side * side; ++index) {
        const Int<1> tile = grid_.tile(
            Place<1>{corner.x + (index % side << fraction_bits), corner.y + (index / side << fraction_bits)});
        for (int part = 0; part < DensityLattice::per_tile && tile.value < grid_.tile_count; ++part) {
          store(field_.cells, tile.value * DensityLattice::per_tile + part, {0.0f, 0.0f, 0.0f, 0});
        }
      }
    });
  }

  template <int Passes>
  CROWDTIDE_INLINE void smooth(std::int32_t block) {
    static_assert(Passes < 2 * rim);
    team_.share(0, 1, [&](int /*index*/) { team_.write(anyone_word, Int<N>(0)); });
    team_.share(0, tiles, [&](int index) { fetch(field_.blocks[block], index); });
    if (!any(team_.template read<std::int32_t>(anyone_word) != 0)) {
      return;
    }
    for (int pass = 0; pass < Passes; ++pass) {
      // Each pass spoils one more cell of the rim, and a tile is two.
      const int spoilt = (pass / 2 + 1) * span;
      team_.share(spoilt, tiles - spoilt, [&](int index) { diffuse(index); });
      copy_ = 1 - copy_;
    }
  }

  /// Calls `visit(tile, active, index)` for the block's own tiles.
  template <class Visit>
  CROWDTIDE_INLINE void for_each_tile(Visit visit) const {
    team_.share(rim * span, tiles - rim * span, [&](int index) {
      const Int<N> tile = team_.template read<std::int32_t>(tile_plane + index);
      const Int<N> column = (lane_numbers<N>() + index) & (span - 1);
      const Mask<N> active = (tile < grid_.tile_count) & (column >= rim) & (column < span - rim);
      if (any(active)) {
        visit(tile, active, index);
      }
    });
  }

  [[nodiscard]] CROWDTIDE_INLINE CellSums<N> sums(int index, int part) const {
    return {team_.read(word(0, part, index)), team_.read(word(1, part, index)),
            team_.read(word(2, part, index)), team_.read(word(3, part, index))};
  }

  /// Parts count east and then north, as in `DensityLattice`.
  [[nodiscard]] CROWDTIDE_INLINE Stencil around(int index, int part, int sum) const {
    const Int<N> open = team_.template read<std::int32_t>(link_plane + index);
    const Real<N> here = team_.read(word(sum, part, index));
    const auto next_door = [&](int side, int other_part, int shift) {
      return select((open & (1 << (4 * part + side))) != 0, team_.read(word(sum, other_part, index + shift)),
                    here);
    };
    const int east = part % 2;
    const int north = part / 2;
    return {here, next_door(0, part ^ 1, east), next_door(1, part ^ 2, north * span),
            next_door(2, part ^ 1, east - 1), next_door(3, part ^ 2, (north - 1) * span)};
  }

  /// The density of a cell, its gradient and its flux.
  [[nodiscard]] CROWDTIDE_INLINE CellDensity<N> finish(int index, int part) const {
    const CellSums<N> own = sums(index, part);
    const Stencil people = around(index, part, 0);
    const Stencil floor = around(index, part, 3);
    const Real<N> per_area = 1.0f / max(own.floor, DensityField::least_floor);
    const Real<N> density = own.people * per_area;
    const auto slope = [&](Real<N> more_people, Real<N> more_floor) {
      return (more_people - density * more_floor) * per_area * (0.5f / DensityLattice::spacing);
    };
    const auto half = [&](Real<N> sum) {
      return round(clamp(sum * per_area * (1.0f / CellDensity<N>::flux_unit), -32767.0f, 32767.0f));
    };
    return {density, slope(people.east - people.west, floor.east - floor.west),
            slope(people.north - people.south, floor.north - floor.south),
            (half(own.heading_x) & 0xffff) | (half(own.heading_y) << 16)};
  }

 private:
  static_assert(span == 16 && span % N == 0);
  static constexpr int link_plane = 2 * 16 * plane;
  static constexpr int tile_plane = link_plane + plane;
  static constexpr int anyone_word = tile_plane + plane;
  static constexpr int deserted_word = anyone_word + N;

  [[nodiscard]] CROWDTIDE_INLINE int word(int sum, int part, int index) const {
    return (copy_ * 16 + sum * 4 + part) * plane + index;
  }
  [[nodiscard]] CROWDTIDE_INLINE int next_word(int sum, int part, int index) const {
    return word(sum, part, index) + (1 - 2 * copy_) * 16 * plane;
  }

  CROWDTIDE_INLINE void fetch(Place<1> corner, int index) const {
    const Int<N> indices = lane_numbers<N>() + index;
    const Int<N> tile =
        grid_.tile(Place<N>{corner.x.value + (((indices & (span - 1)) - rim) << fraction_bits),
                            corner.y.value + (((indices >> 4) - rim) << fraction_bits)});
    team_.write(tile_plane + index, tile);
    // The block to the east comes next. A processor cannot follow so many rows by itself.
    const std::int32_t eastern = tile[N - 1] * DensityLattice::per_tile;
    constexpr int cells = DensityField::block_side * DensityLattice::per_tile * N / span;
    expect<cells>(field_.deposits, eastern);
    expect<cells>(field_.floor, eastern);
    expect<cells>(field_.cells, eastern - rim * DensityLattice::per_tile);
    team_.write(link_plane + index, gather(field_.links, tile));
    Mask<N> anyone = Mask<N>::none();
    field_.read_deposits(tile, [&](int part, const CellSums<N>& cell) {
      anyone |= cell.people > 0.0f;
      team_.write(word(0, part, index), cell.people);
      team_.write(word(1, part, index), cell.heading_x);
      team_.write(word(2, part, index), cell.heading_y);
      team_.write(word(3, part, index), cell.floor);
    });
    if (index < span || index >= tiles - span) {
      // No pass writes the outermost rows, but the second reads them.
      for (int part = 0; part < 16; ++part) {
        team_.write(next_word(part / 4, part % 4, index), Real<N>(0.0f));
      }
    }
    if (any(anyone & (tile < grid_.tile_count))) {
      team_.write(anyone_word, Int<N>(1));
    }
  }

  CROWDTIDE_INLINE void diffuse(int index) const {
    constexpr float diffusion = DensityField::diffusion;
    CROWDTIDE_UNROLL
    for (int sum = 0; sum < 4; ++sum) {
      Real<N> next[4];
      CROWDTIDE_UNROLL
      for (int part = 0; part < 4; ++part) {
        const Stencil old = around(index, part, sum);
        next[part] =
            old.here * (1.0f - 4 * diffusion) + (old.east + old.north + old.west + old.south) * diffusion;
      }
      CROWDTIDE_UNROLL
      for (int part = 0; part < 4; ++part) {
        team_.write(next_word(sum, part, index), next[part]);
      }
    }
  }

  const DensityField& field_;
  const Grid& grid_;
  Team<N> team_;
  int copy_ = 0;  ///< Which of the two holds the last pass.
};

}  // namespace crowdtide::kernels
