#include "study/validation/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "study/validation/result.h"

namespace crowdtide::validation {
namespace {

bool is_complete(std::span<const double> values) {
  return !values.empty() && std::ranges::none_of(values, [](double value) { return std::isnan(value); });
}

}  // namespace

double mean(std::span<const double> values) {
  return is_complete(values)
             ? std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size())
             : no_figure;
}

double deviation(std::span<const double> values) {
  const double centre = mean(values);
  return std::sqrt(mean(each(values, [&](double value) { return (value - centre) * (value - centre); })));
}

double median(std::vector<double> values) {
  if (!is_complete(values)) {
    return no_figure;
  }
  std::ranges::sort(values);
  return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

double least(std::span<const double> values) {
  return is_complete(values) ? std::ranges::min(values) : no_figure;
}

double greatest(std::span<const double> values) {
  return is_complete(values) ? std::ranges::max(values) : no_figure;
}

std::vector<double> rises(std::span<const Point> curve) {
  std::vector<double> gains;
  for (std::size_t i = 1; i < curve.size(); ++i) {
    gains.push_back(curve[i].y - curve[i - 1].y);
  }
  return gains;
}

double interpolate(std::span<const Point> curve, double x) {
  if (curve.empty() || std::isnan(x)) {
    return no_figure;
  }
  const auto next = std::ranges::find_if(curve, [&](Point point) { return point.x > x; });
  if (next == curve.begin() || next == curve.end()) {
    return next == curve.begin() ? curve.front().y : curve.back().y;
  }
  const Point before = *(next - 1);
  return std::lerp(before.y, next->y, (x - before.x) / (next->x - before.x));
}

double kolmogorov_distance(std::vector<double> values, double (*share_under)(double)) {
  if (!is_complete(values)) {
    return no_figure;
  }
  std::ranges::sort(values);
  const double step = 1.0 / static_cast<double>(values.size());
  double widest = 0.0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double gap = share_under(values[i]) - static_cast<double>(i) * step;
    widest = std::max({widest, gap, step - gap});
  }
  return widest;
}

}  // namespace crowdtide::validation
