#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "study/experiments/experiments.h"

namespace crowdtide {

/// One figure of how well a set of experiments is met, and the most that it may be.
struct Score {
  std::string_view name;
  std::string_view unit;  ///< "m/s" or "%".
  double value = 0.0;
  double limit = 0.0;
  int runs = 0;  ///< Behind the figure.

  [[nodiscard]] bool passed() const { return value <= limit; }
};

/// Lanes have formed from this order on.
inline constexpr double least_lane_order = 0.5;

/// The mean errors in speed, flow and density in corridors and corners, and the mean and the worst error in
/// flow at bottlenecks. Those for which there is no run are left out.
std::vector<Score> score(std::span<const ExperimentResult> results);

}  // namespace crowdtide
