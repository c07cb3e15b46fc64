#include "study/experiments/scores.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace crowdtide {

std::vector<Score> score(std::span<const ExperimentResult> results) {
  std::vector<double> speeds;
  std::vector<double> flows;
  std::vector<double> densities;
  std::vector<double> doors;
  for (const ExperimentResult& result : results) {
    const Reference& measured = result.measured;
    const bool is_door = measured.kind == "bottleneck";
    (is_door ? doors : flows).push_back(100 * std::abs(result.flow_error()));
    if (!is_door && measured.speed) {
      speeds.push_back(std::abs(result.speed - *measured.speed));
    }
    if (!is_door && measured.density) {
      densities.push_back(100 * std::abs(result.density / *measured.density - 1.0));
    }
  }
  std::vector<Score> scores;
  const auto add_mean = [&](Score figure, const std::vector<double>& errors) {
    if (!errors.empty()) {
      figure.runs = static_cast<int>(errors.size());
      figure.value = std::accumulate(errors.begin(), errors.end(), 0.0) / figure.runs;
      scores.push_back(figure);
    }
  };
  add_mean({.name = "Corridors: mean error in speed", .unit = "m/s", .limit = 0.1}, speeds);
  add_mean({.name = "Corridors: mean error in flow", .unit = "%", .limit = 7}, flows);
  add_mean({.name = "Corridors: mean error in density", .unit = "%", .limit = 13}, densities);
  add_mean({.name = "Bottlenecks: mean error in flow", .unit = "%", .limit = 8}, doors);
  if (!doors.empty()) {
    scores.push_back(
        {"Bottlenecks: worst error in flow", "%", std::ranges::max(doors), 16, scores.back().runs});
  }
  return scores;
}

}  // namespace crowdtide
