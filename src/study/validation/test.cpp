#include "study/validation/test.h"

#include <tbb/parallel_for.h>

#include <utility>

namespace crowdtide::validation {

Test::Test(Runner& runner, Result heading, bool fitted_only)
    : runner_(&runner), result_(std::move(heading)), fitted_only_(fitted_only) {}

std::vector<const Runner::Run*> Test::run_seeds(const Setup& setup, const Runner::Watcher& watcher) {
  std::vector<const Runner::Run*> runs(result_.seeds);
  tbb::parallel_for(0, result_.seeds,
                    [&](int index) { runs[index] = &runner_->run(setup, index + 1, watcher); });
  breaches_ = breaches_.value_or(InvariantChecks{});
  for (const Runner::Run* run : runs) {
    ++result_.runs;
    result_.presets.insert(run->invariants.preset);
    breaches_->off_floor += run->invariants.off_floor;
    breaches_->lost += run->invariants.lost;
    breaches_->not_arrived += setup.cut_short ? 0 : run->invariants.not_arrived;
  }
  return runs;
}

std::vector<Scene> Test::scenes(const Setup& setup) const {
  std::vector<Scene> loaded;
  for (int seed = 1; seed <= result_.seeds; ++seed) {
    loaded.push_back(runner_->load(setup, seed));
  }
  return loaded;
}

std::vector<Scene> Test::experiment_scenes(const std::string& folder) const {
  std::vector<Scene> scenes = runner_->load_experiments(folder);
  std::erase_if(scenes, [&](const Scene& scene) {
    return fitted_only_ && scene.reference && scene.reference->held_out;
  });
  return scenes;
}

std::vector<ExperimentResult> Test::experiments(const std::vector<Scene>& scenes, double step_share) {
  std::vector<ExperimentResult> results(scenes.size());
  tbb::parallel_for(std::size_t{0}, scenes.size(), [&](std::size_t index) {
    results[index] = runner_->experiment(scenes[index], result_.seeds, step_share);
  });
  for (const ExperimentResult& result : results) {
    result_.runs += result_.seeds;
    result_.presets.insert(result.preset);
  }
  return results;
}

void Test::report(std::string what, double value, std::string unit, Limit limit) {
  result_.checks.push_back({std::move(what), value, std::move(unit), limit});
}

void Test::depart(std::string how) {
  result_.departures.push_back(std::move(how));
}

void Test::plot(page::Chart chart) {
  result_.charts.push_back(std::move(chart));
}

void Test::list(std::vector<ExperimentResult> experiments) {
  result_.experiments = std::move(experiments);
}

Result Test::finish() && {
  const auto rule = [&](const char* what, std::int64_t breaches) {
    result_.checks.push_back({what, static_cast<double>(breaches), "", exactly(0), true});
  };
  if (breaches_) {
    rule("People who left the walkable area", breaches_->off_floor);
    rule("People who were lost", breaches_->lost);
    rule("People who did not arrive", breaches_->not_arrived);
  }
  return std::move(result_);
}

}  // namespace crowdtide::validation
