#include "navigation/floor_field.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <limits>
#include <queue>

namespace crowdtide {
namespace {

using kernels::Passage;
using kernels::RouteLattice;

constexpr float unknown = std::numeric_limits<float>::infinity();

class Marcher {
 public:
  Marcher(const Terrain& terrain, std::span<std::int32_t> field)
      : terrain_(terrain), field_(field), costs_(field.size(), unknown) {}

  void run(const std::vector<Goal>& goals) {
    for (const Goal& goal : goals) {
      if (!settled(goal.node)) {
        costs_[goal.node] = goal.distance;
        settle(goal.node, Passage::arrived, goal.exit);
      }
    }
    for (const Goal& goal : goals) {
      spread_from(goal.node);
    }
    while (!front_.empty()) {
      const auto node = static_cast<int>(front_.top() & 0xffffffffU);
      front_.pop();
      if (!settled(node)) {
        settle(node, Passage::open, bearing(node));
        spread_from(node);
      }
    }
  }

 private:
  [[nodiscard]] bool settled(int node) const { return field_[node] != 0; }
  [[nodiscard]] int beside(int node, int side) const {
    return terrain_.tiling().beside<RouteLattice>(node, side);
  }

  void settle(int node, Passage passage, int bearing) {
    const auto distance = static_cast<int>(costs_[node] / Signpost::distance_unit);
    field_[node] = Signpost::make(passage, bearing, distance).word.value;
  }

  [[nodiscard]] float cost_beside(int node, int side) const {
    if (!terrain_.can_leave(node, side)) {
      return unknown;
    }
    const int next = beside(node, side);
    return settled(next) ? costs_[next] : unknown;
  }

  /// How much the cost falls over one link along an axis.
  [[nodiscard]] float drop(int node, int axis) const {
    const float forward = costs_[node] - cost_beside(node, axis);
    const float backward = costs_[node] - cost_beside(node, axis + 2);
    // The floor gives a direction even where a long route has used up a float's digits.
    const float steeper = std::max(forward, backward);
    return steeper < 0.0f ? 0.0f : std::max(steeper, 1e-6f) * (forward >= backward ? 1.0f : -1.0f);
  }

  [[nodiscard]] int bearing(int node) const {
    const Point way = terrain_.clear_of_walls(node, Point(drop(node, 0), drop(node, 1)));
    return Signpost::bearing_of({static_cast<float>(way.x), static_cast<float>(way.y)}).value;
  }

  /// The upwind solution of |grad cost| = slowness.
  [[nodiscard]] float estimate(int node) const {
    const float a = std::min(cost_beside(node, 0), cost_beside(node, 2));
    const float b = std::min(cost_beside(node, 1), cost_beside(node, 3));
    const float step = RouteLattice::spacing * terrain_.slowness(node);
    const float gap = std::abs(a - b);
    return std::min(a, b) + (gap < step ? 0.5f * (gap + std::sqrt(2 * step * step - gap * gap)) : step);
  }

  void spread_from(int node) {
    for (int side = 0; side < side_count; ++side) {
      const int next = beside(node, side);
      if (terrain_.can_leave(next, side ^ 2) && !settled(next)) {
        if (const float cost = estimate(next); cost < costs_[next]) {
          costs_[next] = cost;
          front_.push(std::uint64_t{std::bit_cast<std::uint32_t>(cost)} << 32U |
                      static_cast<std::uint32_t>(next));
        }
      }
    }
  }

  const Terrain& terrain_;
  std::span<std::int32_t> field_;
  std::vector<float> costs_;
  /// Cost and then node in one key: positive floats order as their bits do, and ties always fall alike.
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> front_;
};

}  // namespace

void march(const Terrain& terrain, const std::vector<Goal>& goals, std::span<std::int32_t> field) {
  Marcher(terrain, field).run(goals);
}

}  // namespace crowdtide
