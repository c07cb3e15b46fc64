#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/simulation.h"
#include "study/validation/result.h"

namespace crowdtide::validation {

struct SuiteOptions {
  std::filesystem::path scenes;  ///< The folder of the shipped scenes.
  /// Shell patterns such as "rimea-12*", one of which a test's name must match. None for all tests.
  std::vector<std::string> only{};
  bool quick = false;                    ///< Only the quick subset, with its fewer seeds.
  std::optional<int> seeds{};            ///< Overrides each test's own number of seeds.
  std::vector<std::string> overrides{};  ///< As for `--set`, applied to every scene.
  EngineOptions engine{};                ///< Runs are spread over its threads, one thread each.
  int first_seed = 1;
  bool fitted_only = false;  ///< Leaves out the experiments that are held out of the fit.
  /// Called as each test ends, by one thread at a time.
  std::function<void(const Result&)> on_result = [](const Result&) {};
};

/// Throws InputError for a pattern that matches no test, and for overrides that a scene cannot take.
std::vector<Result> run_suite(const SuiteOptions& options);

}  // namespace crowdtide::validation
