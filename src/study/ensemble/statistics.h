#pragma once

#include <optional>
#include <span>
#include <vector>

namespace crowdtide::ensemble {

/// The chance of error that intervals and verdicts allow.
inline constexpr double significance = 0.05;

struct Estimate {
  double mean = 0.0;
  /// Half the width of the mean's 95 % confidence interval, by Student's t. None for a single value.
  std::optional<double> margin;
};

/// `values` is not empty.
Estimate estimate(std::span<const double> values);

/// The two-sided p-value of the t-test that at least two values have a mean of 0. Their deviation counts as
/// at least `least_deviation`, which is positive: a few coarse values can agree exactly by chance.
double p_value(std::span<const double> values, double least_deviation);

/// Raises p-values so that, with all of them held against one level, the chance of any false finding is
/// within that level (Holm 1979).
std::vector<double> holm_adjusted(std::span<const double> p_values);

}  // namespace crowdtide::ensemble
