#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/simulation.h"
#include "scene/reference.h"

// Laboratory experiments: scenes with a `[reference]`, run and measured as the real ones were.
namespace crowdtide {

struct ExperimentOptions {
  std::vector<std::string> overrides;  ///< As for `--set`, applied to every scene.
  int seeds = 5;                       ///< Each scene is run with this many seeds, from `first_seed` on.
  EngineOptions engine;                ///< Runs are spread over its threads, one thread each.
  int first_seed = 1;
};

/// The simulated figures are means over the seeds. A seed in which nobody got through counts as zeros.
struct ExperimentResult {
  std::string name;
  std::string preset;
  Reference measured;
  double width = 0.0;    ///< Length of the measuring line, in metres.
  double flow = 0.0;     ///< Persons/s.
  double density = 0.0;  ///< Persons/m²; see `Reference::density`.
  double speed = 0.0;    ///< Voronoi, m/s.
  /// Set only for counterflow experiments; see `lane_order`.
  std::optional<double> lane_order;
  bool everyone_arrived = true;  ///< True if everyone arrived with every seed.
  /// Set only for entrances; see `Reference::gate_density`.
  std::optional<double> gate_density{};
  bool eager = false;  ///< Whether any crowd has some urgency.

  /// The relative error of the simulated flow against the measured flow.
  [[nodiscard]] double flow_error() const { return flow / measured.flow - 1.0; }
};

/// The scene files in a folder, in order of name.
std::vector<std::filesystem::path> experiment_files(const std::filesystem::path& folder);

/// Runs the experiments and returns their results in the order of `files`. Throws InputError for a scene that
/// is invalid or has no `[reference]`.
std::vector<ExperimentResult> run_experiments(std::span<const std::filesystem::path> files,
                                              const ExperimentOptions& options);

}  // namespace crowdtide
