#pragma once

#include <tbb/task_arena.h>

#include <memory>
#include <optional>
#include <vector>

#include "engine/checkpoint.h"
#include "engine/groups/group_controller.h"
#include "engine/host/snapshot.h"
#include "engine/risk/barrier_panels.h"
#include "engine/risk/risk_tables.h"
#include "engine/simulation.h"
#include "engine/tables/crowd_tables.h"
#include "engine/tables/site_tables.h"

namespace crowdtide {

/// The host side of a run, which implements `Simulation`. It reads the device only at fixed step numbers, so
/// results depend neither on the device's speed nor on how the steps are divided among calls.
class Engine {
 public:
  Engine(Scene scene, int threads, std::unique_ptr<kernels::Backend> backend);

  /// Starts the next step's tasks without waiting, so that replicas can share their launches.
  void begin_step();
  /// Does the host's work for the step that `begin_step` started.
  void end_step();
  void apply(const Change& change);

  [[nodiscard]] Checkpoint checkpoint();
  void restore(const Checkpoint& checkpoint);
  /// Continues the run of `old`. This engine must be new, and `check_branch` must have accepted the two
  /// scenes.
  void continue_from(Engine& old);
  [[nodiscard]] std::int64_t next_density_step(std::int64_t step) const;

  [[nodiscard]] bool finished() const;
  [[nodiscard]] std::vector<Agent> agents() const;
  [[nodiscard]] std::vector<Figure> figures() const;
  [[nodiscard]] FigureBuffer figure_buffer() const;
  void write_figures(Figure* figures, std::uint32_t* count) const;
  [[nodiscard]] std::vector<float> density_map() const;
  [[nodiscard]] RiskMap risk_map() const;
  [[nodiscard]] std::vector<LoadedStretch> barrier_loads() const { return panels_.latest(); }
  [[nodiscard]] std::optional<Point> way(int crowd, int level, Point point) const;
  [[nodiscard]] Summary summary() const;
  [[nodiscard]] std::uint64_t state_hash() const;
  [[nodiscard]] std::vector<GroupState> groups() const { return group_controller_.states(step_); }

  [[nodiscard]] std::int32_t step() const { return step_; }
  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const Population& population() const { return population_; }
  [[nodiscard]] int threads() const { return planners_.max_concurrency(); }
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }
  [[nodiscard]] const std::vector<Edit>& edits() const { return edits_; }
  [[nodiscard]] const Barriers& barriers() const { return site_.barriers(); }
  [[nodiscard]] const kernels::Backend& backend() const { return *backend_; }
  [[nodiscard]] std::size_t capacity() const { return world_.capacity; }
  [[nodiscard]] std::size_t memory_bytes() const {
    return crowds_.bytes() + site_.bytes() + risk_.bytes() + panels_.bytes();
  }
  [[nodiscard]] const RiskTables& risk() const { return risk_; }

 private:
  /// State that overrides a gate's timetable.
  struct GateState {
    bool spent = false;  ///< Its quota has run out.
    std::optional<bool> held_closed;
  };

  [[nodiscard]] Snapshot snapshot(const Totals& totals) const;
  [[nodiscard]] bool refreshes_density() const { return next_density_step(step_) == step_; }
  [[nodiscard]] bool is_time_to_sample() const { return step_ % sample_period_ == 0 || step_ == last_step_; }
  [[nodiscard]] bool is_time_to_reroute() const;
  [[nodiscard]] bool has_spent_quota(std::size_t gate, const Totals& totals) const;
  void update_barriers();
  void reroute();
  void take_sample();

  [[nodiscard]] ArrivalSchedule arrivals() const;
  void transfer(Archive& archive);
  void load(const Checkpoint& checkpoint, ArrivalSchedule schedule);
  void resume_timetable();

  void make(const SetGate& change);
  void make(const AddBarrier& change);
  void make(const ClearBarriers& change);
  void make(const AddPeople& change);
  void make(const SteerPerson& change);
  void make(const SendGroup& change) { group_controller_.send(change.group, change.goal, step_); }

  Scene scene_;
  tbb::task_arena planners_;
  std::unique_ptr<kernels::Backend> backend_;
  Population population_;
  SiteGrid site_grid_;
  Navigator navigator_;

  kernels::World world_;
  CrowdTables crowds_;
  DeviceTotals device_totals_;
  SiteTables site_;
  RiskTables risk_;
  BarrierPanels panels_;
  GroupController group_controller_;

  std::vector<GateState> gates_;
  std::vector<AddBarrier> added_barriers_;
  std::vector<Edit> edits_;
  std::vector<Sample> samples_;
  StallLog stall_log_;
  mutable FigureBuffer figure_scratch_;             ///< Kept between calls of `figures`.
  mutable std::shared_ptr<float> density_scratch_;  ///< Kept between calls of `density_map`.

  bool schedule_amended_ = false;  ///< Whether the people differ from those drawn from the scene.
  std::int32_t step_ = 0;
  std::int32_t next_change_ = 0;
  std::int32_t last_step_;
  std::int32_t sample_period_;
  std::int32_t density_period_;
  std::int32_t reroute_period_;  ///< In steps; 0 if rerouting is off.
};

}  // namespace crowdtide
