#pragma once

#include <cstdint>
#include <limits>

namespace crowdtide {

/// A law of chance for a speed, a size or a time.
struct Distribution {
  enum class Law : std::uint8_t {
    constant,
    uniform,
    normal,
    log_normal,
    gamma,
    weibull,
    exponential,
    triangular
  };

  Law law = Law::constant;
  /// By law: the value; -; mean and deviation; mu and sigma; shape and scale (twice); the mean; the mode.
  double first = 0.0;
  double second = 0.0;
  double offset = 0.0;  ///< Added to every value.
  /// The law is cut off outside these, offset included. They are the ends of a uniform or triangular one.
  double min = 0.0;
  double max = std::numeric_limits<double>::infinity();

  static Distribution of(double value) { return {Law::constant, value}; }
  /// A normal law, cut off at three deviations and at a third of the mean.
  static Distribution bell(double mean, double deviation);

  /// The value that a share `probability`, above 0 and below 1, of all draws stay under.
  [[nodiscard]] double quantile(double probability) const;
  [[nodiscard]] double mean() const;
  [[nodiscard]] double least() const;
  /// Finite: an endless tail is cut where less than one draw in a million is left.
  [[nodiscard]] double most() const;
  /// The share of the whole law that lies between `min` and `max`.
  [[nodiscard]] double uncut_share() const;
};

}  // namespace crowdtide
