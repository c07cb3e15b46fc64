#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "study/ensemble/design.h"

namespace crowdtide {
struct Summary;
}

namespace crowdtide::ensemble {

/// A figure of one run. Of each, less is better.
struct Metric {
  std::string_view name;  ///< As --by, JSON and CSV spell it.
  std::string_view title;
  std::string_view unit;
  double resolution = 1.0;  ///< A difference under this means nothing, however often it comes.
  double (*of)(const Summary&) = nullptr;
};

std::span<const Metric> metrics();
/// Into `metrics()`. Throws InputError for a name that is not among them.
std::size_t metric_index(std::string_view name);

/// What is kept of a finished run.
struct Result {
  std::uint64_t state_hash = 0;
  std::int64_t requested = 0;  ///< People.
  std::vector<double> values;  ///< For each of `metrics()`.
};

/// For each plan, a result for each seed.
using Results = std::vector<std::vector<Result>>;

/// Reads the job's file. Throws InputError unless it is a finished run.
Result read_result(const Job& job);
Results gather_results(const Ensemble& ensemble);

}  // namespace crowdtide::ensemble
