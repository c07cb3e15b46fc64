#include "study/ensemble/statistics.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace crowdtide::ensemble {
namespace {

double count_of(std::span<const double> values) {
  return static_cast<double>(values.size());
}

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / count_of(values);
}

double deviation_of(std::span<const double> values) {
  const double mean = mean_of(values);
  double squares = 0.0;
  for (const double value : values) {
    squares += (value - mean) * (value - mean);
  }
  return std::sqrt(squares / (count_of(values) - 1));
}

}  // namespace

Estimate estimate(std::span<const double> values) {
  if (values.size() < 2 || std::isnan(mean_of(values))) {
    return {mean_of(values), std::nullopt};
  }
  const double t = quantile(boost::math::students_t(count_of(values) - 1), 1 - significance / 2);
  return {mean_of(values), t * deviation_of(values) / std::sqrt(count_of(values))};
}

double p_value(std::span<const double> values, double least_deviation) {
  const double error = std::max(deviation_of(values), least_deviation) / std::sqrt(count_of(values));
  return 2 * cdf(boost::math::students_t(count_of(values) - 1), -std::abs(mean_of(values)) / error);
}

std::vector<double> holm_adjusted(std::span<const double> p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t index) { return p_values[index]; });
  std::vector<double> adjusted(p_values.size());
  double greatest = 0.0;
  for (double left = count_of(p_values); const std::size_t index : order) {
    greatest = std::max(greatest, std::min(left-- * p_values[index], 1.0));
    adjusted[index] = greatest;
  }
  return adjusted;
}

}  // namespace crowdtide::ensemble
