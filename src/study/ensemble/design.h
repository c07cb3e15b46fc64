#pragma once

// An ensemble, from its design to its ranking:
//
//     const Ensemble ensemble = lay_out({.scene = "gates.toml", .seeds = 5, .folder = "plans"});
//     for (const Job& job : ensemble.jobs) {
//       run_job(job);  // Or in other processes, or several at once with run_jobs.
//     }
//     const Ranking ranking = rank(gather_results(ensemble), criteria_for("safety"));

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "scene/scene.h"

namespace crowdtide::ensemble {

/// A scene key, and the TOML values that it takes in turn.
struct Sweep {
  std::string key;
  std::vector<std::string> values;
};

/// What to compare: every variant with every combination of swept values, each under the same seeds.
struct Design {
  std::filesystem::path scene;
  /// Empty for all. "base" is the scene as written, unless it has a variant of that name.
  std::vector<std::string> variants = {};
  std::vector<std::string> overrides = {};  ///< For every run, before the swept ones.
  std::vector<Sweep> sweeps = {};
  std::optional<std::uint64_t> first_seed = {};  ///< None for the scene's own.
  int seeds = 5;
  std::filesystem::path folder = {};
};

/// One of the things that are compared.
struct Plan {
  std::string name;  ///< "north-open", or "north-open, gates.south.per_minute=80".
  std::string variant;
  std::vector<std::string> swept;  ///< A value for each sweep.
  Scene scene;
};

/// One run. It is plain data that needs no scene file, so it can be sent to another process.
struct Job {
  std::string plan;
  std::uint64_t seed = 0;
  std::filesystem::path file;
  std::string scene_text;  ///< Self-contained.
  std::string scene_name;
  std::string variant;
  Recipe recipe;
  double size = 0.0;  ///< People, and one more for every 2 m² of floor: what its memory grows with.

  [[nodiscard]] Scene scene() const;
};

struct Ensemble {
  std::vector<Sweep> sweeps;
  std::vector<Plan> plans;
  std::vector<std::uint64_t> seeds;
  std::vector<Job> jobs;  ///< Every plan under the first seed, then every plan under the second, and so on.

  [[nodiscard]] const Job& job(std::size_t plan, std::size_t seed) const {
    return jobs.at(seed * plans.size() + plan);
  }
};

/// Reads every plan's scene, and touches no other file. Throws InputError.
Ensemble lay_out(const Design& design);

/// The same faults, each saying which plan has it.
InputError in_plan(const InputError& error, const std::string& plan);

/// Splits at the commas that are outside brackets and quotes, and trims each part.
std::vector<std::string> split_list(std::string_view text);
/// From "KEY=V1,V2,...". Throws InputError.
Sweep parse_sweep(std::string_view text);

}  // namespace crowdtide::ensemble
