#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "study/ensemble/design.h"
#include "study/ensemble/fairness.h"

namespace crowdtide {
struct Summary;
}

namespace crowdtide::ensemble {

/// A number that summarises one run. Lower is better for every metric.
struct Metric {
  std::string_view name;  ///< The name used by --by and in JSON and CSV output.
  std::string_view title;
  std::string_view unit;
  /// A mean difference smaller than this, in `unit`, is never clear, with any number of seeds.
  double resolution = 1.0;
  double (*of)(const Summary&) = nullptr;
};

std::span<const Metric> metrics();
/// Returns the index in `metrics()` of the named metric. Throws InputError for an unknown name.
std::size_t metric_index(std::string_view name);

/// The outcome of one finished run.
struct Result {
  std::uint64_t state_hash = 0;
  std::int64_t requested = 0;  ///< The number of people that the scene asked for.
  /// One value per metric, in the order of `metrics()`. It is NaN if the run file did not record it.
  std::vector<double> values;
  /// A ranking takes `requested`, `remaining` and `wait_outside` from the members above instead.
  Coverage coverage{};
};

/// The results of an ensemble, indexed by plan and then by seed.
using Results = std::vector<std::vector<Result>>;

/// Reads the result from the job's run file. Throws InputError unless the file holds a finished run.
Result read_result(const Job& job);
Results gather_results(const Ensemble& ensemble);

}  // namespace crowdtide::ensemble
