#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <numbers>
#include <random>

namespace crowdtide::testing {

/// Random test cases that are the same on every platform.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  /// Exact as a float too, so that an oracle in double starts from the same number.
  double between(double low, double high) {
    return static_cast<float>(low + (high - low) * static_cast<double>(engine_()) / 0x1p32);
  }
  glm::dvec2 in_square(double half_width) {
    return {between(-half_width, half_width), between(-half_width, half_width)};
  }
  glm::dvec2 direction() {
    const double angle = between(0, 2 * std::numbers::pi);
    return {std::cos(angle), std::sin(angle)};
  }

 private:
  std::mt19937 engine_;
};

}  // namespace crowdtide::testing
