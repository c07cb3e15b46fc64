#include "navigation/swing.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "navigation/floor_field.h"

namespace crowdtide {
namespace {

using kernels::Passage;
using kernels::RouteLattice;

/// Metres over which pressure fades. Longer lets wider bends be filled, and takes longer to solve.
constexpr float pressure_range = 4.0f;

struct Node {
  std::array<int, side_count> linked;  ///< The node itself where the flow cannot pass.
  float inflow;                        ///< Of the shortest ways, less their outflow.
  float weight;                        ///< One over the diagonal of the equation; 0 holds the pressure at 0.
};

kernels::Vec2<1> direction_at(std::span<const std::int32_t> field, int node) {
  return unit(Signpost{field[node]}.direction());
}

std::vector<Node> build_equations(const Terrain& terrain, std::span<const std::int32_t> field, float leak) {
  std::vector<Node> nodes(field.size());
  for (int index = 0; std::cmp_less(index, field.size()); ++index) {
    Node& node = nodes[index];
    node.linked.fill(index);
    if (!any(Signpost{field[index]}.is(Passage::open))) {
      continue;
    }
    const kernels::Vec2<1> own = direction_at(field, index);
    for (int side = 0; side < side_count; ++side) {
      const int next = terrain.beside(index, side);
      if (terrain.can_leave(index, side) && terrain.can_leave(next, side ^ 2) && field[next] != 0) {
        const bool is_goal = any(Signpost{field[next]}.is(Passage::arrived));
        const kernels::Vec2<1> flow = (own + (is_goal ? own : direction_at(field, next))) * 0.5f;
        // The flow passes the middle of a stair and the pressure does not, so no floor shapes another.
        node.linked[side] = next == terrain.tiling().beside<RouteLattice>(index, side) ? next : index;
        node.inflow -= flow.x.value * static_cast<float>(side_steps[side][0]) +
                       flow.y.value * static_cast<float>(side_steps[side][1]);
      }
    }
    node.weight = 1.0f / (side_count + leak);
  }
  return nodes;
}

/// Solves leak p - laplacian p = inflow by successive over-relaxation, to about 2 %.
std::vector<float> solve_pressure(const std::vector<Node>& nodes, float leak) {
  const float relaxation = 2.0f / (1.0f + std::sqrt(leak / 2));
  const auto sweeps = static_cast<int>(4.0f / (2.0f - relaxation));
  std::vector<float> pressure(nodes.size());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    // In turns like the squares of a chessboard, so that no direction is favoured.
    for (const std::size_t colour : {0, 1}) {
      for (std::size_t pair = 0; pair < nodes.size(); pair += 2) {
        const std::size_t index = pair + (pair / RouteLattice::side + colour) % 2;
        const auto& [linked, inflow, weight] = nodes[index];
        const float around =
            pressure[linked[0]] + pressure[linked[1]] + pressure[linked[2]] + pressure[linked[3]];
        pressure[index] += relaxation * ((around + inflow) * weight - pressure[index]);
      }
    }
  }
  return pressure;
}

}  // namespace

void mark_swing(const Terrain& terrain, std::span<std::int32_t> field) {
  const float leak = RouteLattice::spacing * RouteLattice::spacing / (pressure_range * pressure_range);
  const std::vector<Node> nodes = build_equations(terrain, field, leak);
  const std::vector<float> pressure = solve_pressure(nodes, leak);
  for (int index = 0; std::cmp_less(index, field.size()); ++index) {
    if (const Node& node = nodes[index]; node.weight > 0.0f) {
      const kernels::Vec2<1> way = direction_at(field, index);
      const kernels::Vec2<1> push{0.5f * (pressure[node.linked[2]] - pressure[node.linked[0]]),
                                  0.5f * (pressure[node.linked[3]] - pressure[node.linked[1]])};
      // Where the flow nearly stands, as in a dead end, its direction means little.
      constexpr float least_flow = 0.4f;
      field[index] = Signpost{field[index]}
                         .with_swing(cross(way, push) / max(1.0f + dot(way, push), least_flow))
                         .word.value;
    }
  }
}

}  // namespace crowdtide
