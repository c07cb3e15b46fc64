#include <cub/device/device_scan.cuh>

#include "cuda/launch.h"

namespace crowdtide::kernels {

void enqueue_sums(const std::int32_t* counts, std::int32_t* starts, std::int32_t size, ScanSpace& space,
                  cudaStream_t stream) {
  check(cub::DeviceScan::ExclusiveSum(space.memory, space.bytes, counts, starts, size, stream),
        "summing bins");
}

}  // namespace crowdtide::kernels
