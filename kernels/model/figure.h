#pragma once

#include <cstdint>

namespace crowdtide::kernels {

/// One person as a renderer reads them, in 32 bytes.
struct alignas(16) Figure {
  float x, y, z;  ///< The feet, in local metres.
  std::int32_t id;
  /// m/s. It is the last step's move over the time step, so going back along it interpolates exactly.
  float velocity_x, velocity_y;
  float load;  ///< Newtons.
  std::uint16_t crowd;
  std::uint8_t level;
  std::uint8_t policy;  ///< Index into `steering_names()`.
};

}  // namespace crowdtide::kernels
