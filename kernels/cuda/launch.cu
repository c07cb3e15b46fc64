#include "cuda/launch.h"
#include "cuda/threads.cuh"

namespace crowdtide::kernels {
namespace {

template <class Stage>
__global__ void __launch_bounds__(block_size) each_kernel(const __grid_constant__ World world) {
  run_each<Stage>(world);
}

template <class Stage>
__global__ void __launch_bounds__(batch_block_size<Stage>, batch_blocks_at_once)
    batch_kernel(const __grid_constant__ World world) {
  run_batch<Stage>(world);
}

template <class Stage>
__global__ void __launch_bounds__(block_size) block_kernel(const __grid_constant__ World world) {
  run_block<Stage>(world);
}

/// The loops of model/step.h on a GPU. Launches are sized by capacity: only the device knows the live count.
struct CudaExecutor {
  const World& world;
  ScanSpace space;
  cudaStream_t stream;

  template <class Stage>
  void each(std::int32_t limit) const {
    if (limit > 0) {
      each_kernel<Stage><<<blocks_for(limit, block_size), block_size, 0, stream>>>(world);
      check(cudaGetLastError(), "launching a kernel");
    }
  }

  template <class Stage>
  void each_batch() const {
    const int blocks = blocks_for(world.capacity, batch_block_size<Stage>);
    batch_kernel<Stage><<<blocks, batch_block_size<Stage>, scratch_bytes<Stage>(world), stream>>>(world);
    check(cudaGetLastError(), "launching a kernel");
  }

  template <class Stage>
  void each_block() const {
    block_kernel<Stage><<<world.density.block_count, block_size, 0, stream>>>(world);
    check(cudaGetLastError(), "launching a kernel");
  }

  void sum_bins() const {
    ScanSpace own = space;
    enqueue_sums(world.hash.counts, world.hash.starts, world.site.grid.bin_count() + 1, own, stream);
  }
};

}  // namespace

void enqueue(Task task, const World& world, ScanSpace space, cudaStream_t stream) {
  perform(task, CudaExecutor{world, space, stream}, world);
}

}  // namespace crowdtide::kernels
