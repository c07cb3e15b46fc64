#include "navigation/grid/cost_grid.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "model/constants.h"
#include "scene/format/limits.h"

namespace crowdtide {
namespace {

using kernels::RouteLattice;

/// The walls, and a two-faced seal wherever the end of one comes too near the face of another.
std::vector<Line> sealed(const LineIndex& walls) {
  std::vector<Line> lines = walls.lines();
  for (const Line& wall : walls.lines()) {
    const Point end = to_point(wall.to());
    for (const int index : walls.near(walls.tiling().tile(wall.to()))) {
      const Segment other = to_segment(walls.lines()[index]);
      const Segment seal{end, nearest_point(other, end)};
      const double width = glm::distance(seal.from, seal.to);
      const double in_front = cross(glm::normalize(other.to - other.from), end - other.from);
      // A point that lies almost in line with the other wall is just farther along the same curve.
      if (width < limits::narrowest_gap && in_front > std::max(0.05 * width, 1e-4)) {
        // Make the seal slightly longer than the gap, so that rounding leaves no slit.
        const Segment snug{end, seal.to + (seal.to - end) * (1e-4 / width)};
        lines.push_back(to_line(snug));
        lines.push_back(to_line(reversed(snug)));
      }
    }
  }
  return lines;
}

float slowness_at(double clearance, double wall_cost) {
  static_assert(kernels::wall_clearance <= CostGrid::reach);
  return static_cast<float>(1.0 + wall_cost * std::max(1.0 - clearance / kernels::wall_clearance, 0.0));
}

/// The metres from `origin` along the unit vector `direction` to the first wall, or `limit` if that is less.
double free_run(const LineIndex& walls, Point origin, Point direction, double limit) {
  for (const int index : walls.near(walls.tiling().tile(to_place(origin)))) {
    const Segment wall = to_segment(walls.lines()[index]);
    if (const double facing = cross(direction, wall.to - wall.from); facing > 1e-9) {
      const double run = cross(wall.from - origin, wall.to - wall.from) / facing;
      const double share = cross(wall.from - origin, direction) / facing;
      limit = run >= 0.0 && share >= 0.0 && share <= 1.0 ? std::min(limit, run) : limit;
    }
  }
  return limit;
}

/// The width of floor that the link from a node along `axis` stands for, in lattice spacings. It reaches half
/// way to an open link beside it, and otherwise to the wall. So the links across a passage add up to its true
/// width.
double link_width(const LineIndex& walls, int node, int axis) {
  constexpr double spacing = RouteLattice::spacing;
  const Point half_link = Point(side_steps[axis][0], side_steps[axis][1]) * (spacing / 2);
  const Point middle = to_point(walls.tiling().centre<RouteLattice>(node)) + half_link;
  double width = 0.0;
  for (const double sign : {-1.0, 1.0}) {
    const Point outwards = left_of(half_link) * (sign * 2 / spacing);
    const double run = free_run(walls, middle, outwards, 1.5 * spacing);
    const Point beside = middle + outwards * spacing;
    const bool has_neighbour = run > spacing &&
                               !walls.blocks(to_place(beside), to_place(beside - half_link)) &&
                               !walls.blocks(to_place(beside), to_place(beside + half_link));
    width += has_neighbour ? spacing / 2 : run;
  }
  return width / spacing;
}

}  // namespace

CostGrid::CostGrid(const SiteGrid& site_grid, const std::vector<Line>& walls, std::span<const float> extra)
    : site_grid_(&site_grid),
      walls_(site_grid.tiling(), walls, reach, LineIndex::Keep::facing),
      open_sides_(site_grid.node_count()),
      slowness_(site_grid.node_count(), 1.0f),
      widths_(site_grid.node_count(), {full_width, full_width}) {
  const Tiling& tiling = site_grid.tiling();
  const int nodes = tiling.cell_count<RouteLattice>();
  tbb::parallel_for(0, nodes, [&](int node) {
    slowness_[node] = site_grid.effort(node) + (extra.empty() ? 0.0f : extra[node]);
    if (!walls_.near(node / RouteLattice::per_tile).empty()) {
      slowness_[node] *=
          slowness_at(glm::length(walls_.offset_from_nearest(tiling.centre<RouteLattice>(node))),
                      site_grid.layout().scene().model.routing.wall_cost);
    }
  });
  walls_ = LineIndex(tiling, sealed(walls_), reach, LineIndex::Keep::facing);
  tbb::parallel_for(0, nodes, [&](int node) {
    const bool in_the_open = walls_.near(node / RouteLattice::per_tile).empty();
    for (int side = 0; side < side_count && !site_grid.has(node, SurfaceFlags::foreign_flag); ++side) {
      const int next = tiling.beside<RouteLattice>(node, side);
      const auto is_walled = [&] {
        return !in_the_open &&
               walls_.blocks(tiling.centre<RouteLattice>(node), tiling.centre<RouteLattice>(next));
      };
      if (!site_grid.has(next, SurfaceFlags::foreign_flag)) {
        open_sides_[node] |= next < nodes && !is_walled() ? 1U << side : 0U;
      } else if (site_grid.has(node, SurfaceFlags::mirrored_flag)) {
        open_sides_[node] |= (seam | (is_walled() ? 0U : 1U)) << side;
      }
    }
  });
  tbb::parallel_for(0, nodes, [&](int node) {
    for (int axis = 0; axis < 2 && !walls_.near(node / RouteLattice::per_tile).empty(); ++axis) {
      widths_[node][axis] =
          static_cast<std::uint8_t>(std::lround(full_width * link_width(walls_, node, axis)));
    }
  });
}

}  // namespace crowdtide
