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
        settle(node, Passage::open, Signpost::bearing_of(downhill(node)).value);
        spread_from(node);
      }
    }
  }

 private:
  /// The cheaper of the two settled neighbours along one axis.
  struct Upwind {
    float cost = unknown;
    float sign = 0.0f;
  };

  [[nodiscard]] bool settled(int node) const { return field_[node] != 0; }
  [[nodiscard]] int beside(int node, int side) const {
    return terrain_.tiling().beside<RouteLattice>(node, side);
  }

  void settle(int node, Passage passage, int bearing) {
    const auto distance = static_cast<int>(costs_[node] / Signpost::distance_unit);
    field_[node] = Signpost::make(passage, bearing, distance).word.value;
  }

  [[nodiscard]] Upwind upwind(int node, int axis) const {
    Upwind best;
    for (const int side : {axis, axis + 2}) {
      if (terrain_.can_leave(node, side)) {
        if (const int next = beside(node, side); settled(next) && costs_[next] < best.cost) {
          best = {costs_[next], side == axis ? 1.0f : -1.0f};
        }
      }
    }
    return best;
  }

  [[nodiscard]] kernels::Vec2<1> downhill(int node) const {
    const auto drop = [&](int axis) {
      const Upwind way = upwind(node, axis);
      // The floor gives a direction even where a long route has used up a float's digits.
      return way.cost <= costs_[node] ? way.sign * std::max(costs_[node] - way.cost, 1e-6f) : 0.0f;
    };
    return {drop(0), drop(1)};
  }

  /// The upwind solution of |grad cost| = slowness.
  [[nodiscard]] float estimate(int node) const {
    const float a = upwind(node, 0).cost;
    const float b = upwind(node, 1).cost;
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
