#include "study/experiments/scores.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

namespace crowdtide {
namespace {

using Run = const ExperimentResult&;

bool in_corridor(Run run) {
  return run.measured.kind != "bottleneck" && run.measured.kind != "entrance";
}
bool at_bottleneck(Run run) {
  return run.measured.kind == "bottleneck";
}
bool at_entrance(Run run) {
  return run.measured.kind == "entrance";
}
bool calm_at_entrance(Run run) {
  return at_entrance(run) && !run.eager;
}
bool eager_at_entrance(Run run) {
  return at_entrance(run) && run.eager;
}

std::optional<double> percent_off(double simulated, std::optional<double> measured) {
  return measured ? std::optional(100 * std::abs(simulated / *measured - 1.0)) : std::nullopt;
}
std::optional<double> speed_error(Run run) {
  return run.measured.speed ? std::optional(std::abs(run.speed - *run.measured.speed)) : std::nullopt;
}
std::optional<double> flow_error(Run run) {
  return percent_off(run.flow, run.measured.flow);
}
std::optional<double> density_error(Run run) {
  return percent_off(run.density, run.measured.density);
}
std::optional<double> gate_density_error(Run run) {
  return percent_off(run.gate_density.value_or(0.0), run.measured.gate_density);
}

struct Criterion {
  std::string_view name;
  std::string_view unit;
  double limit;
  bool (*applies)(Run);
  std::optional<double> (*error)(Run);  ///< Has no value if the figure was not measured.
  bool takes_worst = false;
};

constexpr auto criteria = std::to_array<Criterion>({
    {"Corridors: mean error in speed", "m/s", 0.085, in_corridor, speed_error},
    {"Corridors: mean error in flow", "%", 5, in_corridor, flow_error},
    {"Corridors: mean error in density", "%", 9, in_corridor, density_error},
    {"Bottlenecks: mean error in flow", "%", 6, at_bottleneck, flow_error},
    {"Bottlenecks: worst error in flow", "%", 15, at_bottleneck, flow_error, true},
    {"Bottlenecks: mean error in density", "%", 12, at_bottleneck, density_error},
    {"Calm entrances: mean error in flow", "%", 10, calm_at_entrance, flow_error},
    {"Calm entrances: mean error in density", "%", 15, calm_at_entrance, density_error},
    {"Eager entrances: mean error in flow", "%", 10, eager_at_entrance, flow_error},
    {"Eager entrances: mean error in density", "%", 15, eager_at_entrance, density_error},
    {"Entrances: mean error in density at the gate", "%", 20, at_entrance, gate_density_error},
});

}  // namespace

std::vector<Score> score(std::span<const ExperimentResult> results) {
  std::vector<Score> scores;
  for (const Criterion& criterion : criteria) {
    std::vector<double> errors;
    for (const ExperimentResult& result : results) {
      if (const std::optional<double> error = criterion.error(result); error && criterion.applies(result)) {
        errors.push_back(*error);
      }
    }
    if (!errors.empty()) {
      const auto runs = static_cast<int>(errors.size());
      const double mean = std::accumulate(errors.begin(), errors.end(), 0.0) / runs;
      scores.push_back({criterion.name, criterion.unit,
                        criterion.takes_worst ? std::ranges::max(errors) : mean, criterion.limit, runs});
    }
  }
  return scores;
}

}  // namespace crowdtide
