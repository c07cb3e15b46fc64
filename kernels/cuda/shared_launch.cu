#include <cub/block/block_scan.cuh>

#include "cuda/launch.h"
#include "cuda/threads.cuh"

// The kernels of launch.cu for many worlds at once: `blockIdx.y` picks the world.

namespace crowdtide::kernels {
namespace {

template <class Stage>
__global__ void __launch_bounds__(block_size) shared_each_kernel(const World* __restrict__ worlds) {
  run_each<Stage>(worlds[blockIdx.y]);
}

template <class Stage>
__global__ void __launch_bounds__(batch_block_size<Stage>, batch_blocks_at_once)
    shared_batch_kernel(const World* __restrict__ worlds) {
  run_batch<Stage>(worlds[blockIdx.y]);
}

template <class Stage>
__global__ void __launch_bounds__(block_size) shared_block_kernel(const World* __restrict__ worlds) {
  run_block<Stage>(worlds[blockIdx.y]);
}

/// One block sums all the bins of a world, a stretch at a time.
__global__ void __launch_bounds__(block_size) shared_sum_kernel(const World* __restrict__ worlds) {
  constexpr int per_thread = 4;
  using Scan = cub::BlockScan<std::int32_t, block_size, cub::BLOCK_SCAN_WARP_SCANS>;
  __shared__ Scan::TempStorage storage;
  const SpatialHash hash = worlds[blockIdx.y].hash;
  const std::int32_t size = worlds[blockIdx.y].site.grid.bin_count() + 1;
  std::int32_t before = 0;
  for (std::int32_t stretch = 0; stretch < size; stretch += block_size * per_thread) {
    const std::int32_t first = stretch + static_cast<std::int32_t>(threadIdx.x) * per_thread;
    std::int32_t values[per_thread];
    CROWDTIDE_UNROLL
    for (int item = 0; item < per_thread; ++item) {
      values[item] = first + item < size ? hash.counts[first + item] : 0;
    }
    std::int32_t total = 0;
    Scan(storage).ExclusiveSum(values, values, total);
    CROWDTIDE_UNROLL
    for (int item = 0; item < per_thread; ++item) {
      if (first + item < size) {
        hash.starts[first + item] = before + values[item];
      }
    }
    before += total;
    __syncthreads();
  }
}

/// An executor for model/step.h that only lists what it would launch.
struct Planner {
  const World& world;
  std::vector<SharedLaunch>& launches;

  template <class Stage>
  void each(std::int32_t limit) const {
    launches.push_back({shared_each_kernel<Stage>, blocks_for(limit, block_size), block_size, 0});
  }

  template <class Stage>
  void each_batch() const {
    launches.push_back({shared_batch_kernel<Stage>, blocks_for(world.capacity, batch_block_size<Stage>),
                        batch_block_size<Stage>, scratch_bytes<Stage>(world)});
  }

  template <class Stage>
  void each_block() const {
    launches.push_back({shared_block_kernel<Stage>, world.density.block_count, block_size, 0});
  }

  void sum_bins() const { launches.push_back({shared_sum_kernel, 1, block_size, 0}); }
};

}  // namespace

std::vector<SharedLaunch> plan_launches(Task task, const World& world) {
  std::vector<SharedLaunch> launches;
  perform(task, Planner{world, launches}, world);
  return launches;
}

void enqueue(const SharedLaunch& launch, const World* worlds, int count, cudaStream_t stream) {
  if (launch.blocks > 0) {
    launch.kernel<<<dim3(launch.blocks, count), launch.block_size, launch.shared_bytes, stream>>>(worlds);
    check(cudaGetLastError(), "launching a kernel");
  }
}

}  // namespace crowdtide::kernels
