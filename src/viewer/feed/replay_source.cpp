#include <algorithm>
#include <cmath>
#include <glm/vec3.hpp>
#include <utility>

#include "engine/density/density_grid.h"
#include "engine/host/timetable.h"
#include "viewer/feed/source.h"

namespace crowdtide::viewer {
namespace {

/// The timetable's barriers, with the changes that had been made by then.
Barriers barriers_in_replay(const SourceInfo& source_info, std::int32_t step) {
  const Barriers timetable = barriers_at(source_info.scene, step);
  Barriers barriers = timetable;
  for (const Edit& edit : source_info.edits) {
    if (edit.step > step) {
      break;
    }
    if (const auto* set = std::get_if<SetGate>(&edit.change)) {
      barriers.gates.at(set->gate) = set->closed.value_or(timetable.gates.at(set->gate));
    } else if (const auto* barrier = std::get_if<AddBarrier>(&edit.change)) {
      barriers.added.push_back(*barrier);
    } else if (std::holds_alternative<ClearBarriers>(edit.change)) {
      barriers.added.clear();
    }
  }
  return barriers;
}

class ReplaySource final : public Source {
 public:
  explicit ReplaySource(RunReader run) : run_(std::move(run)) {
    if (run_.frame_count() == 0) {
      throw InputError(Fault{{run_.file().string(), 0, ""},
                             "the run holds no trajectories",
                             "Run the scene again with a simulation.record_rate above 0"});
    }
    set_info({.scene = run_.scene(), .end = run_.frame_time(run_.frame_count() - 1), .edits = run_.edits()});
    const std::vector<std::string_view> names = steering_names();
    for (const Crowd& crowd : run_.scene().crowds) {
      policies_.push_back(std::ranges::find(names, crowd.steering) - names.begin());
    }
  }

  bool approach(double time) override {
    const double frames = std::clamp(time, 0.0, source_info().end) / run_.frame_time(1);
    // The tolerance keeps a frame's own time from selecting the next frame through rounding.
    const auto index = static_cast<std::int64_t>(std::ceil(frames - 1e-6));
    return std::exchange(index_, index) != index;
  }

  Moment moment() override {
    const Scene& scene = source_info().scene;
    const double time = run_.frame_time(index_);
    Moment moment{.time = time,
                  .max_extrapolation = run_.frame_time(1),
                  .is_last = index_ + 1 == run_.frame_count(),
                  .barriers = barriers_in_replay(source_info(), first_step_from(time, scene.time_step)),
                  .id_count = run_.people().size(),
                  .route = "uploaded from the run file"};
    const std::vector<RecordedAgent> before = run_.frame(std::max<std::int64_t>(index_ - 1, 0));
    moment.figures.reserve(before.size());
    auto earlier = before.begin();
    for (const RecordedAgent& now : run_.frame(index_)) {
      earlier =
          std::find_if(earlier, before.end(), [&](const RecordedAgent& other) { return other.id >= now.id; });
      const bool was_there = earlier != before.end() && earlier->id == now.id;
      const glm::vec2 velocity =
          was_there ? shortest_way(now.position - earlier->position, scene.torus) / moment.max_extrapolation
                    : Point();
      const glm::vec3 feet = glm::dvec3(now.position, now.height);
      const int crowd = run_.people()[now.id].crowd;
      moment.figures.push_back({feet.x, feet.y, feet.z, now.id, velocity.x, velocity.y,
                                static_cast<float>(now.load), static_cast<std::uint16_t>(crowd),
                                static_cast<std::uint8_t>(now.level),
                                now.policy < 0 ? policies_[crowd] : static_cast<std::uint8_t>(now.policy)});
    }
    const std::shared_ptr<const DensityGrid>& grid = density_grid(moment.barriers);
    moment.density = std::make_shared<const DensityMap>(DensityMap{grid, grid->map_of(moment.figures)});
    if (const double second = std::ceil(time); std::exchange(second_seen_, second) != second) {
      barrier_loads_ = std::make_shared<const std::vector<LoadedStretch>>(
          run_.barrier_loads(time).value_or(std::vector<LoadedStretch>()));
    }
    moment.barrier_loads = barrier_loads_;
    return moment;
  }

  void apply(const Change& /*change*/) override {
    throw InputError(
        Fault{{run_.file().string(), 0, ""}, "a replay cannot be changed", "View the scene instead"});
  }

 private:
  RunReader run_;
  std::vector<std::uint8_t> policies_;  ///< The steering policy of each crowd.
  std::int64_t index_ = 0;
  double second_seen_ = 0.0;  ///< The end of the second for which the loads were read.
  BarrierLoads barrier_loads_;
};

}  // namespace

std::unique_ptr<Source> make_replay_source(RunReader run) {
  return std::make_unique<ReplaySource>(std::move(run));
}

}  // namespace crowdtide::viewer
