#include "cuda/launch.h"
#include "model/step.h"

namespace crowdtide::kernels {
namespace {

constexpr int block_size = 256;
/// Small enough for the scratch of `most_neighbours` to fit the 48 KB that any block may have.
constexpr int batch_block_size = 64;

__device__ std::int32_t thread_index() {
  return static_cast<std::int32_t>(blockIdx.x * blockDim.x + threadIdx.x);
}

template <class Stage>
__global__ void __launch_bounds__(block_size) each_kernel(const __grid_constant__ World world) {
  if (thread_index() < Stage::count(world)) {
    Stage::run(world, thread_index());
  }
}

/// Eight blocks to a multiprocessor leave each thread 128 registers, so that none spills.
template <class Stage>
__global__ void __launch_bounds__(batch_block_size, 8) batch_kernel(const __grid_constant__ World world) {
  // Word by word and then thread by thread, so that a warp's accesses fall in different banks.
  extern __shared__ Int<1> scratch[];
  if (thread_index() < world.sorted_count()) {
    Stage::run(world, Batch<1>{thread_index(), Mask<1>::all()},
               Scratch<1>(scratch + threadIdx.x, batch_block_size));
  }
}

/// The loops of model/step.h on a GPU. Launches are sized by capacity: only the device knows the live count.
struct CudaExecutor {
  const World& world;
  ScanSpace space;
  cudaStream_t stream;

  template <class Stage>
  void each(std::int32_t limit) const {
    if (limit > 0) {
      each_kernel<Stage><<<blocks(limit, block_size), block_size, 0, stream>>>(world);
      check(cudaGetLastError(), "launching a kernel");
    }
  }

  template <class Stage>
  void each_batch() const {
    const std::size_t bytes = sizeof(Int<1>) * batch_block_size * Stage::scratch_words(world.most_neighbours);
    batch_kernel<Stage><<<blocks(world.capacity, batch_block_size), batch_block_size, bytes, stream>>>(world);
    check(cudaGetLastError(), "launching a kernel");
  }

  void sum_bins() const {
    ScanSpace own = space;
    enqueue_sums(world.hash.counts, world.hash.starts, world.site.grid.bin_count() + 1, own, stream);
  }

  static int blocks(int threads, int per_block) { return (threads + per_block - 1) / per_block; }
};

}  // namespace

void enqueue(Task task, const World& world, ScanSpace space, cudaStream_t stream) {
  perform(task, CudaExecutor{world, space, stream}, world);
}

}  // namespace crowdtide::kernels
