#pragma once

#include "model/routing/gate_meter.h"
#include "model/space/walls.h"

// Lines that count crossings, and gates that limit them.

namespace crowdtide::kernels {

/// A line that counts the agents crossing it. It is either a measurement or a gate with a rate or a quota.
struct CountingLine {
  Line<1> line;
  std::int32_t counter;  ///< Index into the crossings.
  std::int32_t meter;    ///< Index into the meters, or negative for a measurement.
  std::int32_t end;      ///< The end of the tile's list of lines that this copy belongs to.
};

/// The totals of one counting line. Forward is from its left to its right.
struct Crossings {
  std::int64_t forward, backward;
};

struct CountingLines {
  const CountingLine* listed = nullptr;  ///< The lines near each tile, listed tile by tile.
  Crossings* crossings = nullptr;
  GateMeter* meters = nullptr;
  std::int32_t meter_count = 0;

  /// Counts the lines that a move crosses. Returns the stride, or zero if a gate holds the agent back.
  template <int N>
  CROWDTIDE_INLINE Vec2<N> pass(Mask<N> active, const TileContents<N>& tile, Int<N> id, Place<N> place,
                                Vec2<N> stride, std::int32_t step) const {
    Mask<N> held = Mask<N>::none();
    for_each_lane(active & (tile.first_counting_line >= 0), [&](int lane) {
      const Move move{tile.first_counting_line[lane],
                      listed[tile.first_counting_line[lane]].end,
                      id[lane],
                      {place.x[lane], place.y[lane]},
                      {stride.x[lane], stride.y[lane]}};
      if (may_pass(move, step)) {
        count(move);
      } else {
        held |= lane_numbers<N>() == lane;
      }
    });
    return select(held, Vec2<N>::zero(), stride);
  }

 private:
  struct Move {
    std::int32_t first, end;  ///< The range of nearby lines in `listed`.
    std::int32_t id;
    Place<1> from;
    Vec2<1> stride;
  };

  [[nodiscard]] CROWDTIDE_INLINE bool may_pass(const Move& move, std::int32_t step) const {
    bool allowed = true;
    for (std::int32_t index = move.first; index < move.end; ++index) {
      const CountingLine& counting_line = listed[index];
      if (counting_line.meter < 0) {
        continue;
      }
      GateMeter& meter = meters[counting_line.meter];
      const bool crosses = crossing(counting_line.line, move.from, move.from + move.stride) != 0;
      // Bidding a step early lets an agent pass an idle gate without stopping.
      const bool wants_ticket =
          crosses ? !meter.admits(move.id)
                  : crossing(counting_line.line, move.from, move.from + move.stride * 2.2f) != 0;
      if (wants_ticket) {
        meter.bid(move.id, step);
      }
      allowed = allowed && !(crosses && wants_ticket);
    }
    return allowed;
  }

  CROWDTIDE_INLINE void count(const Move& move) const {
    for (std::int32_t index = move.first; index < move.end; ++index) {
      const int direction = crossing(listed[index].line, move.from, move.from + move.stride);
      if (direction != 0) {
        Crossings& total = crossings[listed[index].counter];
        atomic_add(direction > 0 ? &total.forward : &total.backward, std::int64_t{1});
      }
    }
  }
};

}  // namespace crowdtide::kernels
