#include "geometry/portable_math.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace crowdtide::portable {

double exp(double x) {
  constexpr double beyond_doubles = 800.0;
  x = std::clamp(x, -beyond_doubles, beyond_doubles);
  const double doublings = std::round(x / std::numbers::ln2);
  const double rest = x - doublings * std::numbers::ln2;
  double sum = 1.0;
  for (int n = 13; n > 0; --n) {
    sum = 1.0 + sum * (rest / n);
  }
  return std::ldexp(sum, static_cast<int>(doublings));
}

double log(double x) {
  if (x <= 0.0 || std::isinf(x)) {
    return x > 0.0 ? x : -std::numeric_limits<double>::infinity();
  }
  // With x = m 2^n and m within a factor of √2 of 1, ln m = 2 artanh((m - 1) / (m + 1)).
  int doublings = 0;
  std::frexp(x / std::numbers::sqrt2, &doublings);
  const double mantissa = std::ldexp(x, -doublings);
  const double ratio = (mantissa - 1.0) / (mantissa + 1.0);
  double sum = 0.0;
  for (int n = 21; n > 0; n -= 2) {
    sum = 1.0 / n + sum * (ratio * ratio);
  }
  return 2.0 * ratio * sum + doublings * std::numbers::ln2;
}

double pow(double base, double exponent) {
  return exp(exponent * log(base));
}

Point direction(double angle) {
  // The series of exp(i angle).
  Point sum{1.0, 0.0};
  for (int n = 30; n > 0; --n) {
    sum = Point(1.0, 0.0) + left_of(sum) * (angle / n);
  }
  return sum;
}

}  // namespace crowdtide::portable
