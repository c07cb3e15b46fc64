#pragma once

// The map layer of loaded walls and gates, which is drawn in lines and not in cells.

#include <array>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "study/report/heat_layers.h"

namespace crowdtide::report {

/// The worst colour band that each stretch of wall has reached, on each floor.
class BarrierBands {
 public:
  /// The scene must outlive this.
  explicit BarrierBands(const Scene& scene) : scene_(&scene) {}

  void raise_to(std::span<const LoadedStretch> stretches);
  void clear() { floors_.clear(); }

  /// Returns an SVG path for each band, separated by "|", or nothing if no stretch is loaded. Stretches that
  /// continue one another are one line.
  [[nodiscard]] std::string encode(int floor) const;

 private:
  /// The x and y of both ends in millimetres, with the lesser end first.
  using Ends = std::array<std::int64_t, 4>;

  const Scene* scene_;
  std::map<int, std::map<Ends, std::size_t>> floors_;
};

}  // namespace crowdtide::report
