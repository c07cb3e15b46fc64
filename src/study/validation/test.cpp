#include "study/validation/test.h"

#include <tbb/parallel_for.h>

#include <utility>

#include "scene/load.h"

namespace crowdtide::validation {

Runner::Runner(std::filesystem::path folder, std::vector<std::string> overrides, const EngineOptions& engine)
    : folder_(std::move(folder)), overrides_(std::move(overrides)), engine_(engine) {
  engine_.threads = 1;
}

Scene Runner::load(const Setup& setup, int seed) const {
  SceneOptions options{setup.variant, setup.settings, seed};
  options.overrides.insert(options.overrides.end(), overrides_.begin(), overrides_.end());
  return load_scene(folder_ / (setup.scene + ".toml"), options);
}

const Runner::Run& Runner::run(const Setup& setup, int seed, const Watcher& watcher) {
  Slot& slot = [&]() -> Slot& {
    const std::scoped_lock lock(mutex_);
    return slots_[{setup, seed, watcher.kind}];
  }();
  // Whoever holds this takes up no other task meanwhile, so waiting for it cannot deadlock.
  const std::scoped_lock lock(slot.mutex);
  if (!slot.run.figures.has_value()) {
    Trial trial(load(setup, seed), engine_);
    std::any figures = watcher.watch(trial);
    slot.run = {std::move(figures), trial.conduct()};
  }
  return slot.run;
}

Test::Test(Runner& runner, Result heading) : runner_(&runner), result_(std::move(heading)) {}

std::vector<const Runner::Run*> Test::run_seeds(const Setup& setup, const Runner::Watcher& watcher) {
  std::vector<const Runner::Run*> runs(result_.seeds);
  tbb::parallel_for(0, result_.seeds,
                    [&](int index) { runs[index] = &runner_->run(setup, index + 1, watcher); });
  for (const Runner::Run* run : runs) {
    ++result_.runs;
    result_.presets.insert(run->conduct.preset);
    breaches_.off_floor += run->conduct.off_floor;
    breaches_.lost += run->conduct.lost;
    breaches_.not_arrived += setup.cut_short ? 0 : run->conduct.not_arrived;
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

void Test::report(std::string what, double value, std::string unit, Limit limit) {
  result_.checks.push_back({std::move(what), value, std::move(unit), limit});
}

void Test::depart(std::string how) {
  result_.departures.push_back(std::move(how));
}

void Test::plot(page::Chart chart) {
  result_.charts.push_back(std::move(chart));
}

Result Test::finish() && {
  for (const auto& [what, count] : {std::pair("People who left the walkable area", breaches_.off_floor),
                                    std::pair("People who were lost", breaches_.lost),
                                    std::pair("People who did not arrive", breaches_.not_arrived)}) {
    result_.checks.push_back({what, static_cast<double>(count), "", exactly(0), true});
  }
  return std::move(result_);
}

}  // namespace crowdtide::validation
