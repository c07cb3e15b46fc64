#include "engine/simulation.h"

#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/choose_backend.h"
#include "engine/crowd_tables.h"
#include "engine/readings.h"
#include "engine/site_tables.h"
#include "engine/snapshot.h"
#include "navigation/check_routes.h"

namespace crowdtide {
namespace {

int steps_in(double seconds, const Scene& scene) {
  return std::max(static_cast<int>(std::lround(seconds / scene.time_step)), 1);
}

Navigator checked_navigator(const Scene& scene, const Tiling& tiling, const Population& population) {
  Navigator navigator(scene, tiling, to_walls(wall_faces(scene, lasting_barriers(scene))));
  check_routes(scene, population, navigator);
  return navigator;
}

}  // namespace

/// The host's side of a run. It looks at the device only at fixed step numbers, so a run is the same
/// however fast the device is and however the run is cut into calls.
class Simulation::Engine {
 public:
  Engine(Scene scene, const EngineOptions& options)
      : scene_(std::move(scene)),
        planners_(thread_count(options)),
        backend_(choose_backend(options)),
        population_(populate(scene_)),
        tiling_(scene_.levels.front().floor),
        navigator_(planners_.execute([&] { return checked_navigator(scene_, tiling_, population_); })),
        memory_(*backend_),
        tally_(scene_, population_.placed, upload_crowds(scene_, population_, navigator_, memory_, world_),
               memory_, world_),
        site_(scene_, tiling_, navigator_, *backend_, world_),
        spent_gates_(scene_.gates.size()),
        last_step_(first_step_from(scene_.duration, scene_.time_step)),
        sample_period_(steps_in(1.0, scene_)),
        // Without the filter the field serves the peak density alone.
        density_period_(steps_in(scene_.model.density_filter ? 0.25 : 1.0, scene_)) {
    world_.time_step = scene_.time_step;
    follow_timetable();
    take_sample();
  }

  void take_step() {
    if (step_ >= next_change_) {
      follow_timetable();
    }
    // The first refresh waits a step, until everyone has a heading.
    const bool refresh = step_ % density_period_ == 1 % density_period_;
    backend_->start(refresh ? kernels::Task::step_with_density : kernels::Task::step);
    ++step_;
    if (step_ % sample_period_ == 0 || step_ == last_step_) {
      take_sample();
    }
  }

  [[nodiscard]] bool finished() const {
    const Headcount& people = samples_.back().people;
    return step_ >= last_step_ || people.left == people.requested;
  }

  [[nodiscard]] std::vector<Agent> agents() const {
    return snapshot(tally_.read(*backend_)).agents(population_);
  }

  [[nodiscard]] Summary summary() const {
    const Totals totals = tally_.read(*backend_);
    Summary summary = make_summary(scene_, population_, totals);
    summary.state_hash = snapshot(totals).hash(totals);
    summary.stalls = stall_log_.stalls();
    return summary;
  }

  [[nodiscard]] std::int32_t step() const { return step_; }
  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }
  [[nodiscard]] const kernels::Backend& backend() const { return *backend_; }
  [[nodiscard]] std::size_t memory_bytes() const { return memory_.bytes() + site_.bytes(); }

 private:
  [[nodiscard]] Snapshot snapshot(const Totals& totals) const {
    return {*backend_, world_, totals.ledger.front()};
  }

  void follow_timetable() {
    Barriers barriers = barriers_at(scene_, step_);
    for (std::size_t gate = 0; gate < spent_gates_.size(); ++gate) {
      barriers.gates[gate] = barriers.gates[gate] || spent_gates_[gate];
    }
    if (planners_.execute([&] { return site_.raise(barriers, world_); })) {
      backend_->bind(world_);
    }
    next_change_ = next_change(scene_, step_);
  }

  void take_sample() {
    backend_->start(kernels::Task::measure);
    const Totals totals = tally_.read(*backend_);
    samples_.push_back(make_sample(scene_, population_, totals));
    if (totals.ledger.front().stalled > 0) {
      stall_log_.observe(snapshot(totals).stalled(), samples_.back().time);
    }
    // The device has held people at a gate since its quota ran out. Now routes can avoid it too.
    for (std::size_t gate = 0; gate < spent_gates_.size(); ++gate) {
      const kernels::Crossings& passed = totals.crossings[gate_counter(gate)];
      const std::optional<int>& quota = scene_.gates[gate].quota;
      if (quota && !spent_gates_[gate] && passed.forward + passed.backward >= *quota) {
        spent_gates_[gate] = true;
        next_change_ = step_;
      }
    }
  }

  Scene scene_;
  tbb::task_arena planners_;
  std::unique_ptr<kernels::Backend> backend_;
  Population population_;
  Tiling tiling_;
  Navigator navigator_;

  kernels::World world_;
  DeviceMemory memory_;
  Tally tally_;
  SiteTables site_;

  std::vector<bool> spent_gates_;
  std::vector<Sample> samples_;
  StallLog stall_log_;

  std::int32_t step_ = 0;
  std::int32_t next_change_ = 0;
  std::int32_t last_step_;
  std::int32_t sample_period_;
  std::int32_t density_period_;
};

Simulation::Simulation(Scene scene, const EngineOptions& options)
    : engine_(std::make_unique<Engine>(std::move(scene), options)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::advance(std::int64_t steps) {
  for (std::int64_t taken = 0; taken < steps && !finished(); ++taken) {
    engine_->take_step();
  }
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
  return engine_->agents();
}

const std::vector<Sample>& Simulation::samples() const {
  return engine_->samples();
}

Summary Simulation::summary() const {
  return engine_->summary();
}

const Scene& Simulation::scene() const {
  return engine_->scene();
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
