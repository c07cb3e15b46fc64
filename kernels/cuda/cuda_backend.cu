#include <thrust/device_vector.h>

#include <array>
#include <type_traits>

#include "cuda/cuda_backend.h"
#include "cuda/launch.h"

namespace crowdtide::kernels {
namespace {

/// Owns a CUDA handle.
template <class Handle, cudaError_t (*Destroy)(Handle)>
struct Destroyer {
  void operator()(Handle handle) const { Destroy(handle); }
};
template <class Handle, cudaError_t (*Destroy)(Handle)>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Destroyer<Handle, Destroy>>;

using Stream = Owned<cudaStream_t, cudaStreamDestroy>;
using Graph = Owned<cudaGraph_t, cudaGraphDestroy>;
using Program = Owned<cudaGraphExec_t, cudaGraphExecDestroy>;

Stream make_stream() {
  cudaStream_t stream = nullptr;
  // A blocking stream, so that it takes turns with Thrust's work and the copies on the default one.
  check(cudaStreamCreate(&stream), "creating a stream");
  return Stream(stream);
}

class CudaBackend final : public Backend {
 public:
  [[nodiscard]] std::string name() const override { return "cuda"; }
  [[nodiscard]] std::string detail() const override { return find_cuda_device().name; }

  std::shared_ptr<void> allocate(std::size_t bytes) override {
    try {
      auto owner = std::make_shared<thrust::device_vector<std::uint64_t>>((bytes + 7) / 8);
      return {owner, thrust::raw_pointer_cast(owner->data())};
    } catch (const std::bad_alloc&) {
      throw std::runtime_error("the GPU has no room for another " + std::to_string((bytes >> 20) + 1) +
                               " MB; free some of its memory, or use the CPU back end");
    }
  }
  void upload(void* device, const void* host, std::size_t bytes) override {
    check(cudaMemcpy(device, host, bytes, cudaMemcpyHostToDevice), "copying to the GPU");
  }
  void download(void* host, const void* device, std::size_t bytes) override {
    check(cudaMemcpy(host, device, bytes, cudaMemcpyDeviceToHost), "running the step");
  }

  /// A graph freezes its kernels' arguments, so each task is captured anew.
  void bind(const World& world) override {
    check(cudaStreamSynchronize(stream_.get()), "running the step");
    ScanSpace needed;
    enqueue_sums(world.hash.counts, world.hash.starts, world.site.grid.bin_count() + 1, needed,
                 stream_.get());
    if (needed.bytes > scan_space_.bytes) {
      scan_memory_ = allocate(needed.bytes);
      scan_space_ = {scan_memory_.get(), needed.bytes};
    }
    for (const Task task : {Task::step, Task::step_with_density, Task::measure}) {
      program(task) = capture(task, world);
    }
  }

  void start(Task task) override {
    check(cudaGraphLaunch(program(task).get(), stream_.get()), "starting a step");
  }

  void start(Task task, const World& world) override { enqueue(task, world, scan_space_, stream_.get()); }
  [[nodiscard]] void* stream() const override { return stream_.get(); }

 private:
  Program& program(Task task) { return programs_.at(static_cast<std::size_t>(task)); }

  [[nodiscard]] Program capture(Task task, const World& world) const {
    check(cudaStreamBeginCapture(stream_.get(), cudaStreamCaptureModeThreadLocal), "capturing a graph");
    enqueue(task, world, scan_space_, stream_.get());
    cudaGraph_t captured = nullptr;
    check(cudaStreamEndCapture(stream_.get(), &captured), "capturing a graph");
    const Graph graph(captured);
    cudaGraphExec_t instance = nullptr;
    check(cudaGraphInstantiate(&instance, graph.get()), "preparing a graph");
    return Program(instance);
  }

  Stream stream_ = make_stream();
  std::shared_ptr<void> scan_memory_;
  ScanSpace scan_space_;
  std::array<Program, 3> programs_;
};

}  // namespace

CudaDevice find_cuda_device() {
  CudaDevice device;
  device.built = true;
  int driver = 0;
  int count = 0;
  cudaDeviceProp properties{};
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0) {
    device.problem = "no NVIDIA driver is installed";
  } else if (const cudaError_t status = cudaGetDeviceCount(&count); status != cudaSuccess) {
    device.problem = cudaGetErrorString(status);
  } else if (count == 0 || cudaGetDeviceProperties(&properties, 0) != cudaSuccess) {
    device.problem = "the NVIDIA driver shows no GPU";
  } else {
    device.name = static_cast<const char*>(properties.name);
    device.compute_capability = properties.major * 10 + properties.minor;
    device.memory_bytes = properties.totalGlobalMem;
    if (device.compute_capability < 75) {
      device.problem = device.name + " is older than compute capability 7.5";
    }
  }
  return device;
}

std::unique_ptr<Backend> make_cuda_backend() {
  return std::make_unique<CudaBackend>();
}

}  // namespace crowdtide::kernels
