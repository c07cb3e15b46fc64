#pragma once

#include "model/spatial_hash.h"
#include "model/walls.h"

namespace crowdtide::kernels {

constexpr int most_neighbours = 32;
/// The rows of tiles that a search of the longest range, 10 m, can touch.
constexpr int most_search_rows = 22;
/// Stands for a neighbour who was not found.
constexpr std::int32_t nobody = -1;

struct SearchParams {
  std::int32_t count = 10;  ///< At most `most_neighbours`.
  float range = 2.0f;       ///< Metres between centres.
};

/// Finds the nearest people who are not behind a wall.
///
/// Each candidate becomes one integer key: its squared distance in 65,535ths of the squared range, then
/// its row and its place in that row's strip. Keys pass through a chain of min and max that keeps the
/// least in registers, in order. Equal distances thus go by slot.
template <int N>
class NeighbourSearch {
 public:
  struct Query {
    Batch<N> batch;
    Place<N> place;
    Real<N> clearance;  ///< Metres to the nearest wall: nobody nearer can be hidden.
    Real<N> reach;      ///< A guess at the distance to the last neighbour. It changes the cost alone.
  };

  CROWDTIDE_INLINE NeighbourSearch(const Grid& grid, const SpatialHash& hash, const Motion<1>* motion,
                                   const WallView<N>& walls, const SearchParams& params)
      : grid_(grid), hash_(hash), motion_(motion), walls_(walls), params_(params) {}

  /// Writes the neighbours' slots to the start of `scratch`, nearest first and then `nobody`. It uses
  /// `most_search_rows` words after them. Returns a good `reach` for the next step.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> find(const Query& query, Scratch<N> scratch) const {
    if (params_.count <= 10) {
      return find_with_chain<10>(query, scratch);
    }
    return find_with_chain<most_neighbours>(query, scratch);
  }

 private:
  static constexpr int offset_bits = 10;
  static constexpr int tag_bits = offset_bits + 5;
  static constexpr float farthest = 65535.0f;
  static constexpr std::int32_t no_key = 0x7fffffff;

  template <int Length>
  [[nodiscard]] CROWDTIDE_INLINE Real<N> find_with_chain(const Query& query, Scratch<N> scratch) const {
    const Scratch<N> row_starts = scratch.after(params_.count);
    Int<N> keys[Length];
    Int<N> last = no_key;
    int rows = 0;
    for (Real<N> reach = min(query.reach, params_.range);;) {
      rows = sweep(query, reach, keys, row_starts);
      CROWDTIDE_UNROLL
      for (int k = 0; k < Length; ++k) {
        last = k < params_.count ? keys[k] : last;
      }
      const Mask<N> too_short = query.batch.active & (last == no_key) & (reach < params_.range);
      if (!any(too_short)) {
        break;
      }
      reach = select(too_short, params_.range, reach);
    }

    CROWDTIDE_UNROLL
    for (int k = 0; k < Length; ++k) {
      if (k < params_.count) {
        scratch[k] = slot_of(keys[k], row_starts, rows);
      }
    }
    // The margin, in metres, covers what the last neighbour's distance usually grows by in a step.
    constexpr float margin = 0.12f;
    return sqrt(to_real(last >> tag_bits) * (1.0f / farthest)) * params_.range + margin;
  }

  /// Leaves in `keys` the nearest of those within `reach`. Returns the number of rows.
  template <int Length>
  CROWDTIDE_INLINE int sweep(const Query& query, Real<N> reach, Int<N> (&keys)[Length],
                             Scratch<N> row_starts) const {
    CROWDTIDE_UNROLL
    for (int k = 0; k < Length; ++k) {
      keys[k] = no_key;
    }
    const float levels_per_area = farthest / (params_.range * params_.range);
    // Only whole levels count as within reach, so that ties fall the same way for every reach.
    const Real<N> limit =
        select(reach < params_.range, to_real(truncate(square(reach) * levels_per_area)), farthest);
    const Int<N> span = truncate(reach * units_per_metre) + 16;
    const Int<N> last_row = (query.place.y + span) >> fraction_bits;
    const bool walled = !walls_.empty() && any(query.clearance < reach);

    int rows = 0;
    for (Int<N> row = (query.place.y - span) >> fraction_bits; any(row <= last_row); row += 1, ++rows) {
      const Strip<N> found = row_strip(query.place, min(row, last_row), span);
      const Int<N> end =
          select(row <= last_row, min(found.end, found.first + (1 << offset_bits)), found.first);
      row_starts[rows] = found.first;
      Int<N> tag = rows << offset_bits;
      for (Int<N> slot = found.first; any(slot < end); slot += 1, tag += 1) {
        const Mask<N> listed = slot < end;
        const Int<N> other = select(listed, slot, query.batch.slot);
        const Vec2<N> offset = gather(motion_, other).place() - query.place;
        const Real<N> level = length_squared(offset) * levels_per_area;
        Mask<N> near = (other != query.batch.slot) & (level < limit);
        if (walled) {
          const Mask<N> past_wall = near & (length_squared(offset) > square(query.clearance));
          if (any(past_wall)) {
            near &= !(past_wall & walls_.hides(offset));
          }
        }
        Int<N> key = select(near, (truncate(min(level, farthest)) << tag_bits) | tag, no_key);
        CROWDTIDE_UNROLL
        for (int k = 0; k < Length; ++k) {
          const Int<N> lesser = min(keys[k], key);
          key = max(keys[k], key);
          keys[k] = lesser;
        }
      }
    }
    return rows;
  }

  /// The part of a row that a disc of radius `span` round `place` covers.
  [[nodiscard]] CROWDTIDE_INLINE Strip<N> row_strip(Place<N> place, Int<N> row, Int<N> span) const {
    const Int<N> bottom = row << fraction_bits;
    const Int<N> nearest_y = clamp(place.y, bottom, bottom + ((1 << fraction_bits) - 1));
    const Real<N> chord = sqrt(max(square(to_real(span)) - square(to_real(nearest_y - place.y)), 0.0f));
    return strip(grid_, hash_, Place<N>{place.x, bottom}, truncate(chord));
  }

  static CROWDTIDE_INLINE Int<N> slot_of(Int<N> key, Scratch<N> row_starts, int rows) {
    const Int<N> row = (key & ((1 << tag_bits) - 1)) >> offset_bits;
    Int<N> first = 0;
    for (int r = 0; r < rows; ++r) {
      first = select(row == r, row_starts[r], first);
    }
    return select(key == no_key, nobody, first + (key & ((1 << offset_bits) - 1)));
  }

  const Grid& grid_;
  const SpatialHash& hash_;
  const Motion<1>* motion_;
  const WallView<N>& walls_;
  SearchParams params_;
};

}  // namespace crowdtide::kernels
