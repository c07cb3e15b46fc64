#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "navigation/grid/line_index.h"
#include "navigation/grid/site_grid.h"

namespace crowdtide {

/// The route lattice under one set of walls: which moves are possible, and what they cost.
///
/// A link is blocked if it crosses a wall's face, so a barrier holds however thin it is. Nodes inside
/// an obstacle need no marking, because no link leads into it.
class CostGrid {
 public:
  /// No query of `walls()` may span more metres than this.
  static constexpr double reach = 0.75;

  /// `extra`, unless it is empty, adds to the cost of each node. `site_grid` must outlive the cost grid.
  CostGrid(const SiteGrid& site_grid, const std::vector<Line>& walls, std::span<const float> extra);

  [[nodiscard]] const SiteGrid& site_grid() const { return *site_grid_; }
  [[nodiscard]] const Tiling& tiling() const { return walls_.tiling(); }
  /// The walls, plus segments that seal the gaps narrower than `limits::narrowest_gap`.
  [[nodiscard]] const LineIndex& walls() const { return walls_; }

  /// The node one link away, which at the middle of a stair is on the other sheet.
  [[nodiscard]] int beside(int node, int side) const {
    const int next = tiling().beside<kernels::RouteLattice>(node, side);
    return ((open_sides_[node] >> side) & seam) != 0 ? site_grid_->canonical(next) : next;
  }
  [[nodiscard]] bool can_leave(int node, int side) const { return ((open_sides_[node] >> side) & 1U) != 0; }
  /// The cost per metre. It is `SiteGrid::effort` in the open and rises near walls, so that routes leave room
  /// for a body.
  [[nodiscard]] float slowness(int node) const { return slowness_[node]; }
  /// The width of floor that an open link stands for, in 64ths of the lattice's spacing.
  [[nodiscard]] std::uint8_t width(int node, int side) const {
    return widths_[side < 2 ? node : beside(node, side)][side % 2];
  }
  static constexpr std::uint8_t full_width = 64;

 private:
  /// A flag in `open_sides_`, shifted left by the side. It marks a link that crosses the middle of a stair.
  static constexpr unsigned seam = 1U << side_count;

  const SiteGrid* site_grid_;
  LineIndex walls_;
  std::vector<std::uint8_t> open_sides_;
  std::vector<float> slowness_;
  std::vector<std::array<std::uint8_t, 2>> widths_;  ///< Of the links to the east and to the north.
};

}  // namespace crowdtide
