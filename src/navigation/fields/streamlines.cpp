#include "navigation/fields/streamlines.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "model/constants.h"
#include "navigation/fields/floor_field.h"

namespace crowdtide {
namespace {

using kernels::RouteLattice;
using kernels::WayState;
using Way = kernels::Vec2<1>;

/// The flow balance at one node. Nodes without an equation have a pressure of 0.
struct Equation {
  int node;
  std::array<int, side_count> linked;           ///< Neighbours; the node itself on a blocked side.
  std::array<std::uint8_t, side_count> widths;  ///< Of the links, as `CostGrid::width` gives them.
  float inflow;                                 ///< Net inflow along the shortest paths.
};

/// The equations in red-black order. The two colours are relaxed alternately, so that no direction is
/// favoured.
using Equations = std::array<std::vector<Equation>, 2>;

/// The directions of the shortest paths, as unit vectors.
class ShortestPaths {
 public:
  explicit ShortestPaths(std::span<const std::int32_t> field) : ways_(field.size()) {
    std::ranges::transform(field, ways_.begin(), [](std::int32_t word) {
      const FloorFieldNode node{word};
      return select(node.is(WayState::open), unit(node.direction()), Way::zero());
    });
  }

  [[nodiscard]] Way at(int node) const { return ways_[node]; }
  /// The flow out of `node` over the link to `next`, which lies on `side`. A goal has no direction of its
  /// own.
  [[nodiscard]] float outflow(int node, int next, int side) const {
    const Way mean = (at(node) + at(length_squared(at(next)).value > 0.0f ? next : node)) * 0.5f;
    return dot(mean, Way{static_cast<float>(side_steps[side][0]), static_cast<float>(side_steps[side][1])})
        .value;
  }

 private:
  std::vector<Way> ways_;
};

Equations build_equations(const CostGrid& cost_grid, std::span<const std::int32_t> field,
                          const ShortestPaths& paths) {
  Equations equations;
  for (std::vector<Equation>& colour : equations) {
    colour.reserve(field.size() / 2);
  }
  for (int node = 0; std::cmp_less(node, field.size()); ++node) {
    if (!any(FloorFieldNode{field[node]}.is(WayState::open))) {
      continue;
    }
    Equation equation{node, {node, node, node, node}, {}, 0.0f};
    for (int side = 0; side < side_count; ++side) {
      const int next = cost_grid.beside(node, side);
      if (cost_grid.can_leave(node, side) && cost_grid.can_leave(next, side ^ 2) && field[next] != 0) {
        // Flow crosses the middle of a stair but pressure does not, so that one floor cannot affect another.
        equation.linked[side] = next == cost_grid.tiling().beside<RouteLattice>(node, side) ? next : node;
        equation.widths[side] = std::max<std::uint8_t>(cost_grid.width(node, side), 1);
        equation.inflow -= paths.outflow(node, next, side) * static_cast<float>(equation.widths[side]);
      }
    }
    equations[(node + node / RouteLattice::side) % 2].push_back(equation);
  }
  return equations;
}

/// Solves leak * p - laplacian(p) = inflow for the pressure p by successive over-relaxation, to about 2 %.
/// The pressure fades over `length` metres.
std::vector<float> solve_pressure(const Equations& equations, std::size_t nodes, float length) {
  const float leak = kernels::square<1>(RouteLattice::spacing / length).value;
  const float relaxation = 2.0f / (1.0f + std::sqrt(leak / 2));
  const auto sweeps = static_cast<int>(4.0f / (2.0f - relaxation));
  std::vector<float> pressure(nodes);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (const std::vector<Equation>& colour : equations) {
      for (const auto& [node, linked, widths, inflow] : colour) {
        float sum = inflow;
        float weights = leak * CostGrid::full_width;
        for (int side = 0; side < side_count; ++side) {
          sum += static_cast<float>(widths[side]) * pressure[linked[side]];
          weights += static_cast<float>(widths[side]);
        }
        pressure[node] += relaxation * (sum * (1.0f / weights) - pressure[node]);
      }
    }
  }
  return pressure;
}

/// The flow at a node along one axis: the mean over its open links, or 0 between two walls.
float flow_along(int axis, const Equation& equation, const ShortestPaths& paths,
                 std::span<const float> pressure) {
  float sum = 0.0f;
  int links = 0;
  for (const int side : {axis, axis + 2}) {
    if (const int next = equation.linked[side]; next != equation.node) {
      const float outflow =
          paths.outflow(equation.node, next, side) + pressure[equation.node] - pressure[next];
      sum += side == axis ? outflow : -outflow;
      ++links;
    }
  }
  return sum / static_cast<float>(std::max(links, 1));
}

/// Turns a direction that runs head-on into the end of a wall towards the side on which a body gets by. A
/// point would just clear such an end, but a body stops against it with nothing to make it slide.
Point round_wall_end(const LineIndex& walls, int node, Point direction) {
  constexpr double reach = 1.2 * RouteLattice::spacing;
  constexpr double head_on = 0.9;  // A cosine.
  if (walls.near(node / RouteLattice::per_tile).empty()) {
    return direction;
  }
  const Place centre = walls.tiling().centre<RouteLattice>(node);
  const Point outwards = walls.offset_from_nearest(centre);
  const double distance = glm::length(outwards);
  if (distance > reach || -glm::dot(direction, outwards) <= head_on * distance) {
    return direction;
  }
  const auto is_clear = [&](Point side) {
    const Point beside = to_point(centre) + side * (RouteLattice::spacing / 2.0);
    return !walls.blocks(to_place(beside), to_place(beside + direction * (distance + reach)));
  };
  const Point left = left_of(direction);
  const bool clear_to_the_left = is_clear(left);
  return clear_to_the_left == is_clear(-left) ? direction : direction + (clear_to_the_left ? left : -left);
}

/// Lets the field's directions resist compression over `length` metres. Replaces each open node by
/// `rewrite(number, node, direction, flow)`, where `flow` is the result along the node's direction and to its
/// left.
template <class Rewrite>
void relieve(const CostGrid& cost_grid, std::span<std::int32_t> field, float length, Rewrite rewrite) {
  const ShortestPaths paths(field);
  const Equations equations = build_equations(cost_grid, field, paths);
  const std::vector<float> pressure = solve_pressure(equations, field.size(), length);
  for (const std::vector<Equation>& colour : equations) {
    for (const Equation& equation : colour) {
      const Way flow{flow_along(0, equation, paths, pressure), flow_along(1, equation, paths, pressure)};
      const Way direction = paths.at(equation.node);
      const Way local{max(dot(direction, flow), kernels::least_progress), cross(direction, flow)};
      field[equation.node] =
          rewrite(equation.node, FloorFieldNode{field[equation.node]}, direction, local).word.value;
    }
  }
}

}  // namespace

void smooth_directions(const CostGrid& cost_grid, std::span<std::int32_t> field) {
  relieve(cost_grid, field, kernels::streamline_length,
          [&](int number, FloorFieldNode node, Way direction, Way flow) {
            const Way smooth = unit(in_frame(direction, flow));
            const Point way = round_wall_end(cost_grid.walls(), number, {smooth.x.value, smooth.y.value});
            return node.with_direction({static_cast<float>(way.x), static_cast<float>(way.y)});
          });
}

void mark_swing(const CostGrid& cost_grid, std::span<std::int32_t> field) {
  relieve(cost_grid, field, kernels::bend_length,
          [](int /*number*/, FloorFieldNode node, Way /*direction*/, Way flow) {
            return node.with_swing(flow.y / flow.x);
          });
}

}  // namespace crowdtide
