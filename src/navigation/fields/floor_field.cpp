#include "navigation/fields/floor_field.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <limits>
#include <queue>

namespace crowdtide {
namespace {

using kernels::RouteLattice;
using kernels::WayState;

constexpr float unknown = std::numeric_limits<float>::infinity();

class FastMarching {
 public:
  FastMarching(const FieldProblem& problem, std::span<std::int32_t> field)
      : problem_(problem), field_(field), costs_(field.size(), unknown), settle_order_(field.size(), never) {}

  void run() {
    settle();
    // Only settling the costs is sequential. The directions can be computed in parallel.
    tbb::parallel_for(0, static_cast<int>(field_.size()), [&](int node) {
      if (settle_order_[node] != 0 && settled(node)) {
        field_[node] = field_node_on_way(Point(drop(node, 0), drop(node, 1)), costs_[node]);
      }
    });
  }

 private:
  static constexpr int never = std::numeric_limits<int>::max();

  void settle() {
    for (const Goal& goal : problem_.goals) {
      if (!settled(goal.node)) {
        settle_order_[goal.node] = 0;
        costs_[goal.node] = goal.distance;
        field_[goal.node] = field_node_at_goal(goal);
      }
    }
    for (const Goal& goal : problem_.goals) {
      spread_from(goal.node);
    }
    for (int turn = 0; !front_.empty();) {
      const auto node = static_cast<int>(front_.top() & 0xffffffffU);
      front_.pop();
      if (!settled(node)) {
        settle_order_[node] = ++turn;
        spread_from(node);
      }
    }
  }

  [[nodiscard]] bool settled(int node) const { return settle_order_[node] != never; }
  [[nodiscard]] int beside(int node, int side) const { return problem_.cost_grid.beside(node, side); }

  /// The cost of the neighbour on `side`, or `unknown` unless it is reachable and was settled before `node`.
  [[nodiscard]] CROWDTIDE_INLINE float cost_beside(int node, int side) const {
    if (!problem_.can_leave(node, side)) {
      return unknown;
    }
    const int next = beside(node, side);
    return settle_order_[next] < settle_order_[node] ? costs_[next] : unknown;
  }

  /// How much the cost falls over one link along an axis.
  [[nodiscard]] float drop(int node, int axis) const {
    const float forward = costs_[node] - cost_beside(node, axis);
    const float backward = costs_[node] - cost_beside(node, axis + 2);
    // The lower bound gives a direction even where a long route has exhausted the precision of a float.
    const float steeper = std::max(forward, backward);
    return steeper < 0.0f ? 0.0f : std::max(steeper, 1e-6f) * (forward >= backward ? 1.0f : -1.0f);
  }

  /// The upwind solution of |grad cost| = slowness.
  [[nodiscard]] float estimate(int node) const {
    const float a = std::min(cost_beside(node, 0), cost_beside(node, 2));
    const float b = std::min(cost_beside(node, 1), cost_beside(node, 3));
    const float step = RouteLattice::spacing * problem_.slowness(node);
    const float gap = std::abs(a - b);
    return std::min(a, b) + (gap < step ? 0.5f * (gap + std::sqrt(2 * step * step - gap * gap)) : step);
  }

  void spread_from(int node) {
    for (int side = 0; side < side_count; ++side) {
      const int next = beside(node, side);
      if (problem_.can_leave(next, side ^ 2) && !settled(next)) {
        if (const float cost = estimate(next); cost < costs_[next]) {
          costs_[next] = cost;
          front_.push(std::uint64_t{std::bit_cast<std::uint32_t>(cost)} << 32U |
                      static_cast<std::uint32_t>(next));
        }
      }
    }
  }

  const FieldProblem& problem_;
  std::span<std::int32_t> field_;
  std::vector<float> costs_;
  std::vector<int> settle_order_;  ///< The order in which nodes were settled. Goals have 0.
  /// Each key packs a cost above a node index. Positive floats sort as their bits do, and the index breaks
  /// ties deterministically.
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> front_;
};

}  // namespace

std::int32_t field_node_at_goal(const Goal& goal) {
  return FloorFieldNode::make(WayState::arrived, goal.exit, 0).word.value;
}

std::int32_t field_node_on_way(Point way, float cost) {
  const kernels::Int<1> bearing =
      FloorFieldNode::bearing_of({static_cast<float>(way.x), static_cast<float>(way.y)});
  return FloorFieldNode::make(WayState::open, bearing, static_cast<int>(cost / FloorFieldNode::distance_unit))
      .word.value;
}

void march(const FieldProblem& problem, std::span<std::int32_t> field) {
  FastMarching(problem, field).run();
}

}  // namespace crowdtide
