#include "engine/simulation.h"

#include <fmt/core.h>

#include <limits>
#include <utility>

#include "cuda/cuda_backend.h"
#include "cuda/errors.h"
#include "engine/check_branch.h"
#include "engine/host/choose_backend.h"
#include "engine/host/engine.h"
#include "engine/machine.h"

namespace crowdtide {
namespace {

/// The memory that `automatic` leaves free, because a gate that changes needs new tables beside the old ones.
std::size_t spare_bytes(const Engine& engine, const EngineOptions& options) {
  return options.backend == BackendChoice::automatic ? engine.memory_bytes() / 4 : 0;
}

/// Returns null if the device has no room for the scene.
std::unique_ptr<Engine> make_gpu_engine(const Scene& scene, const EngineOptions& options, int device) {
  try {
    auto engine = std::make_unique<Engine>(scene, thread_count(options), kernels::make_cuda_backend(device));
    if (kernels::free_cuda_bytes(device) >= spare_bytes(*engine, options)) {
      return engine;
    }
    return nullptr;
  } catch (const kernels::OutOfGpuMemory&) {
    return nullptr;
  }
}

std::unique_ptr<Engine> make_engine(Scene scene, const EngineOptions& options) {
  const double load = workload(scene);
  const std::vector<int> preferred = chosen_devices(options, load);
  if (preferred.empty()) {
    return std::make_unique<Engine>(std::move(scene), thread_count(options), choose_cpu_backend(options));
  }
  const int first = preferred.front();
  if (auto engine = make_gpu_engine(scene, options, first)) {
    return engine;
  }
  for (const int other : chosen_devices(options, load, std::numeric_limits<std::size_t>::max())) {
    if (auto engine = other == first ? nullptr : make_gpu_engine(scene, options, other)) {
      return engine;
    }
  }
  // The tables have the same size on the CPU, so building them there shows how much memory is needed.
  auto engine =
      std::make_unique<Engine>(std::move(scene), thread_count(options), choose_cpu_backend(options));
  const std::string shortage =
      fmt::format("the scene needs {} MiB on the GPU, which has {} MiB of memory free",
                  ((engine->memory_bytes() + spare_bytes(*engine, options)) >> 20U) + 1,
                  kernels::free_cuda_bytes(first) >> 20U);
  if (options.backend == BackendChoice::cuda) {
    throw kernels::OutOfGpuMemory(shortage +
                                  ". Free some more, or use --backend cpu, which gives the same results");
  }
  warn_of_fallback(options, shortage);
  return engine;
}

}  // namespace

Engine& Simulation::working_engine() const {
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  return *engine_;
}

template <class Work>
void Simulation::modify(const Work& work) {
  try {
    work(working_engine());
  } catch (const kernels::GpuFailure&) {
    failure_ = std::current_exception();
    throw;
  }
}

Simulation::Simulation(Scene scene, const EngineOptions& options)
    : options_(options), engine_(make_engine(std::move(scene), options)) {}
Simulation::Simulation(Scene scene, const Simulation& companion)
    : options_(companion.options_),
      engine_(std::make_unique<Engine>(std::move(scene), companion.engine_->threads(),
                                       companion.engine_->backend().replica())) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::advance(std::int64_t steps) {
  modify([&](Engine& engine) {
    for (std::int64_t taken = 0; taken < steps && !finished(); ++taken) {
      engine.begin_step();
      engine.end_step();
    }
  });
}

void Simulation::advance_together(std::span<Simulation* const> replicas, std::int64_t steps) {
  std::vector<Simulation*> running(replicas.begin(), replicas.end());
  try {
    for (std::int64_t taken = 0; taken < steps && !running.empty(); ++taken) {
      std::erase_if(running, [](const Simulation* replica) { return replica->finished(); });
      for (Simulation* replica : running) {
        replica->working_engine().begin_step();
      }
      for (Simulation* replica : running) {
        replica->engine_->end_step();
      }
    }
  } catch (const kernels::GpuFailure&) {
    // Any of them may be half way through a step.
    for (Simulation* replica : running) {
      replica->failure_ = std::current_exception();
    }
    throw;
  }
}

Checkpoint Simulation::checkpoint() const {
  return working_engine().checkpoint();
}

std::int64_t Simulation::next_density_step(std::int64_t step) const {
  return engine_->next_density_step(step);
}

void Simulation::restore(const Checkpoint& checkpoint) {
  modify([&](Engine& engine) { engine.restore(checkpoint); });
}

void Simulation::branch(Scene scene) {
  check_branch(engine_->scene(), scene, time());
  Engine& old = working_engine();
  const auto carry_over = [&](std::unique_ptr<kernels::Backend> backend) {
    auto next = std::make_unique<Engine>(scene, old.threads(), std::move(backend));
    next->continue_from(old);
    return next;
  };
  try {
    engine_ = carry_over(old.backend().replica());
  } catch (const kernels::OutOfGpuMemory&) {
    if (options_.backend != BackendChoice::automatic) {
      throw;
    }
    warn_of_fallback(options_, "it has too little free memory for the branch");
    engine_ = carry_over(choose_cpu_backend(options_));
  }
}

void Simulation::apply(const Change& change) {
  modify([&](Engine& engine) { engine.apply(change); });
}

const std::vector<Edit>& Simulation::edits() const {
  return engine_->edits();
}

const Barriers& Simulation::barriers() const {
  return engine_->barriers();
}

bool Simulation::finished() const {
  return engine_->finished();
}

std::int64_t Simulation::step() const {
  return engine_->step();
}

double Simulation::time() const {
  return engine_->step() * scene().time_step;
}

std::vector<Agent> Simulation::agents() const {
  return working_engine().agents();
}

std::vector<Figure> Simulation::figures() const {
  return working_engine().figures();
}

FigureBuffer Simulation::figure_buffer() const {
  return working_engine().figure_buffer();
}

void Simulation::write_figures(Figure* figures, std::uint32_t* count) const {
  working_engine().write_figures(figures, count);
}

std::size_t Simulation::capacity() const {
  return engine_->capacity();
}

void* Simulation::cuda_stream() const {
  return engine_->backend().stream();
}

std::optional<int> Simulation::cuda_device() const {
  return engine_->backend().device();
}

const std::vector<Sample>& Simulation::samples() const {
  return engine_->samples();
}

std::optional<Point> Simulation::way(int crowd, int level, Point point) const {
  return engine_->way(crowd, level, point);
}

std::vector<GroupState> Simulation::groups() const {
  return engine_->groups();
}

RiskMap Simulation::risk_map() const {
  return working_engine().risk_map();
}

std::vector<LoadedStretch> Simulation::barrier_loads() const {
  return working_engine().barrier_loads();
}

std::vector<float> Simulation::density_map() const {
  return working_engine().density_map();
}

std::vector<MapCell> Simulation::map_cells() const {
  return engine_->risk().map_cells();
}

std::uint64_t Simulation::state_hash() const {
  return working_engine().state_hash();
}

Summary Simulation::summary() const {
  return working_engine().summary();
}

const Scene& Simulation::scene() const {
  return engine_->scene();
}

const Population& Simulation::population() const {
  return engine_->population();
}

std::string Simulation::backend_name() const {
  return engine_->backend().name();
}

std::string Simulation::backend_detail() const {
  return engine_->backend().detail();
}

std::size_t Simulation::memory_bytes() const {
  return engine_->memory_bytes();
}

}  // namespace crowdtide
