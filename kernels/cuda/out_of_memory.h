#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace crowdtide::kernels {

/// An allocation on the GPU has failed.
struct OutOfGpuMemory : std::runtime_error {
  explicit OutOfGpuMemory(std::size_t bytes)
      : std::runtime_error("the GPU has no room for another " + std::to_string((bytes >> 20) + 1) +
                           " MB; free some of its memory, or use the CPU back end") {}
};

}  // namespace crowdtide::kernels
