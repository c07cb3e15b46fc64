#include "study/experiments/experiments.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/observation.h"
#include "scene/load.h"

namespace crowdtide {
namespace {

std::vector<Trajectory> walk_to_the_end(Simulation& simulation) {
  const auto steps = std::max(std::lround(track_period / simulation.scene().time_step), 1L);
  TrackBuilder tracks;
  for (; !simulation.finished(); simulation.advance(steps)) {
    for (const Agent& agent : simulation.agents()) {
      tracks.add(agent.id, simulation.time(), agent.position);
    }
  }
  return std::move(tracks).finish();
}

/// The Voronoi density in the scene's second measuring area while the flow is steady, or 0 without one.
double gate_density(const Scene& scene, std::span<const Trajectory> tracks, const SteadyFlow& flow) {
  std::vector<Measurement> areas = scene.measurements;
  std::erase_if(areas, [](const Measurement& measurement) { return measurement.line.has_value(); });
  if (areas.size() < 2) {
    return 0.0;
  }
  const CrowdingGauge gauge(scene.levels[areas[1].level].floor, areas[1].area);
  return mean_of(gauge.read(tracks, flow.from, flow.to)).voronoi_density;
}

ExperimentResult run_once(const std::filesystem::path& file, int seed, const ExperimentOptions& options) {
  EngineOptions engine = options.engine;
  engine.threads = 1;
  Simulation simulation(load_scene(file, {.variant = "", .overrides = options.overrides, .seed = seed}),
                        engine);
  const Scene& scene = simulation.scene();
  if (!scene.reference) {
    throw InputError({scene.source, "an experiment needs measured figures", "Add [reference]"});
  }
  const std::vector<Trajectory> tracks = walk_to_the_end(simulation);
  const Observation seen = observe(scene, tracks).value_or(Observation{});
  const bool is_entrance = scene.reference->kind == "entrance";
  const Headcount people = simulation.samples().back().people;
  return {.name = scene.name,
          .preset = scene.model.preset,
          .measured = *scene.reference,
          .width = seen.width,
          .flow = seen.flow.per_second,
          .density = is_entrance ? seen.mean.classic_density : seen.mean.voronoi_density,
          .speed = seen.mean.voronoi_speed,
          .lane_order = scene.reference->kind == "two-way" ? std::optional(seen.lane_order.value_or(0.0))
                                                           : std::nullopt,
          .everyone_arrived = people.left == people.requested,
          .gate_density = is_entrance ? std::optional(gate_density(scene, tracks, seen.flow)) : std::nullopt,
          .eager = std::ranges::any_of(scene.crowds, [](const Crowd& crowd) {
            return std::ranges::any_of(crowd.urgency,
                                       [](const UrgencyChange& change) { return change.level > 0; });
          })};
}

ExperimentResult mean_over(std::span<const ExperimentResult> seeds) {
  const auto mean = [&](auto figure) {
    double sum = 0.0;
    for (const ExperimentResult& seed : seeds) {
      sum += std::invoke(figure, seed);
    }
    return sum / static_cast<double>(seeds.size());
  };
  ExperimentResult result = std::ranges::max(seeds, {}, &ExperimentResult::width);
  result.flow = mean(&ExperimentResult::flow);
  result.density = mean(&ExperimentResult::density);
  result.speed = mean(&ExperimentResult::speed);
  if (result.lane_order) {
    result.lane_order = mean([](const ExperimentResult& seed) { return *seed.lane_order; });
  }
  if (result.gate_density) {
    result.gate_density = mean([](const ExperimentResult& seed) { return *seed.gate_density; });
  }
  result.everyone_arrived = std::ranges::all_of(seeds, &ExperimentResult::everyone_arrived);
  return result;
}

}  // namespace

std::vector<std::filesystem::path> experiment_files(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (entry.path().extension() == ".toml") {
      files.push_back(entry.path());
    }
  }
  std::ranges::sort(files);
  return files;
}

std::vector<ExperimentResult> run_experiments(std::span<const std::filesystem::path> files,
                                              const ExperimentOptions& options) {
  const auto seeds = static_cast<std::size_t>(options.seeds);
  std::vector<ExperimentResult> runs(files.size() * seeds);
  tbb::task_arena(options.engine.threads > 0 ? options.engine.threads : tbb::task_arena::automatic)
      .execute([&] {
        tbb::parallel_for(std::size_t{0}, runs.size(), [&](std::size_t index) {
          runs[index] =
              run_once(files[index / seeds], static_cast<int>(index % seeds) + options.first_seed, options);
        });
      });
  std::vector<ExperimentResult> results;
  for (std::size_t first = 0; first < runs.size(); first += seeds) {
    results.push_back(mean_over(std::span(runs).subspan(first, seeds)));
  }
  return results;
}

}  // namespace crowdtide
