#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "study/experiments/experiments.h"

namespace crowdtide {

/// One measure of the error against a set of experiments, with its upper limit.
struct Score {
  std::string_view name;
  std::string_view unit;  ///< "m/s" or "%".
  double value = 0.0;
  double limit = 0.0;
  int runs = 0;  ///< The number of runs that the score is based on.

  [[nodiscard]] bool passed() const { return value <= limit; }
};

/// The lane order parameter at or above which lanes count as formed.
inline constexpr double least_lane_order = 0.5;

/// The errors against corridors (with corners), bottlenecks, and calm and eager entrances. Those for which
/// there is no run are left out.
std::vector<Score> score(std::span<const ExperimentResult> results);

}  // namespace crowdtide
