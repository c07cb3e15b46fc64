#include "cpu/cpu_backend.h"

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cstring>
#include <string>

#include "cpu/pages.h"
#include "cpu/workers.h"

namespace crowdtide::kernels {
namespace {

struct Width {
  int lanes;
  const char* description;
  void (*perform)(Task, const World&, const Workers&);
};

std::vector<Width> usable_widths() {
  std::vector<Width> widths{{1, "1 lane", &perform_on_cpu<1>}, {4, "4 lanes (portable)", &perform_on_cpu<4>}};
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) {
    widths.push_back({8, "8 lanes (AVX2)", &perform_on_cpu<8>});
  }
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl")) {
    widths.push_back({16, "16 lanes (AVX-512)", &perform_on_cpu<16>});
  }
#endif
  return widths;
}

class CpuBackend final : public Backend {
 public:
  CpuBackend(int threads, Width width)
      : threads_(threads), width_(width), arena_(threads), workers_(threads) {}

  [[nodiscard]] std::string name() const override { return "cpu"; }
  [[nodiscard]] std::string detail() const override {
    return std::to_string(threads_) + (threads_ == 1 ? " thread, " : " threads, ") + width_.description;
  }

  [[nodiscard]] std::unique_ptr<Backend> replica() const override {
    return std::make_unique<CpuBackend>(threads_, width_);
  }

  std::shared_ptr<void> allocate(std::size_t bytes) override { return allocate_zeros(bytes); }
  void upload(void* device, const void* host, std::size_t bytes) override {
    std::memcpy(device, host, bytes);
  }
  void download(void* host, const void* device, std::size_t bytes) override {
    std::memcpy(host, device, bytes);
  }

  void bind(const World& world) override { world_ = world; }
  void start(Task task) override { start(task, world_); }
  void start(Task task, const World& world) override {
    World own = world;
    own.one_thread = threads_ == 1;
    arena_.execute([&] { width_.perform(task, own, workers_); });
  }
  [[nodiscard]] void* stream() const override { return nullptr; }

 private:
  int threads_;
  Width width_;
  tbb::task_arena arena_;
  Workers workers_;
  World world_;
};

}  // namespace

std::vector<int> cpu_vector_widths() {
  std::vector<int> lanes;
  for (const Width& width : usable_widths()) {
    lanes.push_back(width.lanes);
  }
  return lanes;
}

int cpu_thread_count() {
  return tbb::info::default_concurrency();
}

std::unique_ptr<Backend> make_cpu_backend(int threads, int vector_width) {
  const std::vector<Width> widths = usable_widths();
  return std::make_unique<CpuBackend>(threads, *std::ranges::find(widths, vector_width, &Width::lanes));
}

}  // namespace crowdtide::kernels
