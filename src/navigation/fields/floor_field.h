#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/routing/floor_field_node.h"
#include "navigation/grid/cost_grid.h"

namespace crowdtide {

using FloorFieldNode = kernels::FloorFieldNode<1>;

/// A node at which a target is reached.
struct Goal {
  int node = 0;
  float distance = 0.0f;  ///< Metres from the node to the target.
  int exit = 0;           ///< The exit's index, if the target is an exit.
};

/// What a floor field is computed from.
struct FieldProblem {
  const CostGrid& cost_grid;
  const std::vector<Goal>& goals;
  /// What people add to the cost of each node, or empty.
  std::span<const float> crowd_cost;
  /// The field without crowd cost, or empty. Queues and rows of seats can be walked only in its direction.
  std::span<const std::int32_t> usual;

  [[nodiscard]] float slowness(int node) const {
    return cost_grid.slowness(node) + (crowd_cost.empty() ? 0.0f : crowd_cost[node]);
  }
  [[nodiscard]] bool can_leave(int node, int side) const {
    if (!cost_grid.can_leave(node, side)) {
      return false;
    }
    if (usual.empty() || !cost_grid.site_grid().has(node, SurfaceFlags::queue_flag)) {
      return true;
    }
    const kernels::Vec2<1> way = FloorFieldNode{usual[node]}.direction();
    return (side % 2 == 0 ? way.x : way.y).value * (side < 2 ? 1.0f : -1.0f) > 0.0f;
  }
};

std::int32_t field_node_at_goal(const Goal& goal);
std::int32_t field_node_on_way(Point way, float cost);

/// Computes a floor field by fast marching (Sethian 1996), writing a `FloorFieldNode` for every node that can
/// reach a goal. `field` must start as zeros, which mean unreachable.
void march(const FieldProblem& problem, std::span<std::int32_t> field);

}  // namespace crowdtide
