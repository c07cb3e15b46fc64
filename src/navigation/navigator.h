#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "navigation/targets.h"
#include "scene/population.h"

namespace crowdtide {

/// The floor fields of a scene: one for each target, shared by all crowds that head there.
class Navigator {
 public:
  /// `lasting_walls` stand throughout the run. The ground must outlive the navigator.
  Navigator(const Ground& ground, const Population& population, const std::vector<Line>& lasting_walls);

  /// Where a target's field starts among the signposts.
  [[nodiscard]] int field_start(const Target& target) const;
  /// All fields as they are now, one after another.
  [[nodiscard]] const std::vector<std::int32_t>& signposts() const;

  /// Plans under more walls. Those whom the extra walls cut off keep their lasting way, marked as shut.
  void replan(const std::vector<Line>& walls);
  void replan_under_lasting_walls();
  /// Leads the ways to exits round what people now add to the cost of each node. That is blended with
  /// what they added before, or crowds would swing between routes. Returns whether anything may have changed.
  bool reroute(std::span<const float> hindrance);
  /// That blend, which is all that a navigator remembers: for each node, or empty.
  [[nodiscard]] const std::vector<float>& hindrance() const { return hindrance_; }
  void set_hindrance(std::vector<float> blend) {
    hindrance_ = std::move(blend);
    divert();
  }
  /// What one `reroute` may have to visit.
  [[nodiscard]] std::size_t rerouted_nodes() const;

  /// Whether someone at `start` in the plane has a way under the lasting walls.
  [[nodiscard]] bool has_way(Point start, const Target& target) const;
  /// Whether someone who has reached `from` can have a way on.
  [[nodiscard]] bool has_way(const Target& from, const Target& to) const;

 private:
  /// The fields under one set of walls.
  struct Plan {
    Terrain terrain;
    std::vector<std::vector<Goal>> goals;
    std::vector<std::int32_t> signposts;
  };

  [[nodiscard]] Plan make_plan(const std::vector<Line>& walls) const;
  [[nodiscard]] const Plan& plan() const { return temporary_ ? *temporary_ : lasting_; }
  void solve(const Course& course, std::span<std::int32_t> field) const;
  void divert();

  const Ground* ground_;
  std::size_t field_size_;
  std::vector<Target> targets_;
  std::vector<float> start_penalty_;  ///< For each node, or empty.
  Plan lasting_;
  std::optional<Plan> temporary_;
  std::vector<float> hindrance_;        ///< For each node, or empty while nobody hinders.
  std::vector<std::int32_t> diverted_;  ///< Empty with it.
};

}  // namespace crowdtide
