#pragma once

#include <cstdint>
#include <vector>

#include "navigation/targets.h"

namespace crowdtide {

/// The floor fields of a scene: one for each target, shared by all crowds that head there.
class Navigator {
 public:
  /// `lasting_walls` stand throughout the run. The scene and the tiling must outlive the navigator.
  Navigator(const Scene& scene, const Tiling& tiling, const std::vector<Line>& lasting_walls);

  /// Where a target's field starts among the signposts.
  [[nodiscard]] int field_start(const Target& target) const;
  /// All fields, one after another, under the lasting walls alone.
  [[nodiscard]] const std::vector<std::int32_t>& signposts() const { return signposts_; }
  /// The same under more walls. Those whom the extra walls cut off keep their old way, marked as shut.
  [[nodiscard]] std::vector<std::int32_t> replan(const std::vector<Line>& walls) const;

  /// Whether someone at `start` has a way under the lasting walls.
  [[nodiscard]] bool has_way(Point start, const Target& target) const;
  /// Whether someone who has reached `from` can have a way on.
  [[nodiscard]] bool has_way(const Target& from, const Target& to) const;

 private:
  [[nodiscard]] std::vector<std::int32_t> plan(const Terrain& terrain) const;

  const Scene* scene_;
  Terrain terrain_;
  std::size_t field_size_;
  std::vector<Target> targets_;
  std::vector<std::int32_t> signposts_;
};

}  // namespace crowdtide
