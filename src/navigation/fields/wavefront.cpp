#include "navigation/fields/wavefront.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>
#include <queue>
#include <utility>

namespace crowdtide {
namespace {

using kernels::RouteLattice;

constexpr int nowhere = -1;
constexpr float not_reached = std::numeric_limits<float>::infinity();

/// The neighbour on `side` if an agent can walk to it from `node`, and otherwise `nowhere`.
int after(const FieldProblem& problem, int node, int side) {
  return node != nowhere && problem.can_leave(node, side) ? problem.cost_grid.beside(node, side) : nowhere;
}

/// The neighbour on `side` if an agent can walk from it to `node`, and otherwise `nowhere`.
int before(const FieldProblem& problem, int node, int side) {
  if (node == nowhere) {
    return nowhere;
  }
  const int next = problem.cost_grid.beside(node, side);
  return problem.can_leave(next, side ^ 2) ? next : nowhere;
}

std::vector<float> number_nodes(const FieldProblem& problem, std::size_t nodes) {
  std::vector<float> numbers(nodes, not_reached);
  using Entry = std::pair<float, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> front;
  const auto offer = [&](int node, float from, float links) {
    if (node != nowhere) {
      if (const float number = from + links * RouteLattice::spacing * problem.slowness(node);
          number < numbers[node]) {
        numbers[node] = number;
        front.emplace(number, node);
      }
    }
  };
  for (const Goal& goal : problem.goals) {
    offer(goal.node, goal.distance, 0.0f);
  }
  while (!front.empty()) {
    const auto [number, node] = front.top();
    front.pop();
    for (int side = 0; side < side_count && number == numbers[node]; ++side) {
      const int turn = (side + 1) % side_count;
      offer(before(problem, node, side), number, 1.0f);
      // No corner is cut: both ways round to the diagonal neighbour must be open.
      if (const int diagonal = before(problem, before(problem, node, side), turn);
          diagonal == before(problem, before(problem, node, turn), side)) {
        offer(diagonal, number, std::numbers::sqrt2_v<float>);
      }
    }
  }
  return numbers;
}

/// The offset, in lattice steps, from `start` to the visible node with the lowest cost.
glm::ivec2 cast_rays(const FieldProblem& problem, const std::vector<float>& numbers, int start) {
  constexpr int rays = 64;
  // An unlimited ray would aim straight across a penalty area and undo it.
  constexpr int longest = 3 * RouteLattice::side;
  static const std::array<Point, rays> directions = [] {
    std::array<Point, rays> all{};
    for (int ray = 0; ray < rays; ++ray) {
      all[ray] = {std::cos(2 * std::numbers::pi * ray / rays), std::sin(2 * std::numbers::pi * ray / rays)};
    }
    return all;
  }();

  glm::ivec2 best(0);
  float lowest = numbers[start];
  for (const Point direction : directions) {
    glm::ivec2 offset(0);
    int node = start;
    for (int length = 1; length <= longest; ++length) {
      const glm::ivec2 point(std::lround(direction.x * length), std::lround(direction.y * length));
      const int along_x = point.x > offset.x ? 0 : 2;
      const int along_y = point.y > offset.y ? 1 : 3;
      const auto go_x = [&](int from) { return point.x == offset.x ? from : after(problem, from, along_x); };
      const auto go_y = [&](int from) { return point.y == offset.y ? from : after(problem, from, along_y); };
      const int next = go_y(go_x(node));
      if (next == nowhere || next != go_x(go_y(node)) || (next != node && numbers[next] >= numbers[node])) {
        break;
      }
      node = next;
      offset = point;
    }
    if (numbers[node] < lowest) {
      lowest = numbers[node];
      best = offset;
    }
  }
  return best;
}

/// Turns a direction along the tangent when a node is very close to a wall. A node's direction is used
/// throughout its cell. Next to a wall's end, a direction that just clears it from the node can hit the wall
/// from the cell's edge and trap an agent there. The tangent is safe for the whole cell.
Point round_the_corner(Point direction, Point outwards) {
  constexpr double too_near = 0.18;  // Metres: half a cell's diagonal.
  const double inwards = -glm::dot(direction, outwards);
  if (glm::length(outwards) >= too_near || inwards <= 0.0) {
    return direction;
  }
  const Point along = direction + outwards * (inwards / glm::dot(outwards, outwards));
  return glm::length(along) > 0.1 * glm::length(direction) ? along : direction;
}

/// Turns a direction from a node so that a body, and not only its centre, misses the wall ahead.
Point clear_of_walls(const LineIndex& walls, int node, Point direction) {
  // Metres.
  constexpr double look_ahead = 0.3;
  constexpr double shoulder = 0.25;
  if (walls.near(node / RouteLattice::per_tile).empty()) {
    return direction;
  }
  const Place here = walls.tiling().centre<RouteLattice>(node);
  const Point outwards = walls.offset_from_nearest(here);
  direction = round_the_corner(direction, outwards);
  const Point stride = direction * (look_ahead / std::max(glm::length(direction), 1e-12));
  const Place ahead = to_place(to_point(here) + stride);
  const Point offset = walls.offset_from_nearest(ahead);
  const double room = glm::length(offset);
  const bool closes_in = room < std::min(shoulder, glm::length(outwards) - 0.01);
  if (!closes_in || walls.blocks(here, ahead)) {
    return direction;
  }
  const Point sideways = Point(-stride.y, stride.x) / look_ahead;
  return stride + sideways * (glm::dot(sideways, offset) * (shoulder - room) / room);
}

}  // namespace

void spread_wavefront(const FieldProblem& problem, std::span<std::int32_t> field) {
  const std::vector<float> numbers = number_nodes(problem, field.size());
  for (const Goal& goal : problem.goals) {
    if (field[goal.node] == 0) {
      field[goal.node] = field_node_at_goal(goal);
    }
  }
  for (int node = 0; std::cmp_less(node, field.size()); ++node) {
    if (field[node] == 0 && numbers[node] != not_reached) {
      const Point ray(cast_rays(problem, numbers, node));
      field[node] = field_node_on_way(clear_of_walls(problem.cost_grid.walls(), node, ray), numbers[node]);
    }
  }
}

}  // namespace crowdtide
