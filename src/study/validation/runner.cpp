#include "study/validation/runner.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "scene/load.h"

namespace crowdtide::validation {

template <class Key, class Value>
const Value& Runner::OnceCache<Key, Value>::get(const Key& key, const std::function<Value()>& make) {
  std::unique_lock finding(mutex_);
  Slot& slot = slots_[key];
  finding.unlock();
  const std::scoped_lock making(slot.mutex);
  if (!slot.value) {
    slot.value = make();
  }
  return *slot.value;
}

Runner::Runner(std::filesystem::path scenes, std::vector<std::string> overrides, const EngineOptions& engine,
               int first_seed)
    : scenes_(std::move(scenes)), overrides_(std::move(overrides)), engine_(engine), first_seed_(first_seed) {
  engine_.threads = 1;
}

Scene Runner::load(const Setup& setup, int seed) const {
  SceneOptions options{setup.variant, setup.settings, seed + first_seed_ - 1};
  options.overrides.insert(options.overrides.end(), overrides_.begin(), overrides_.end());
  const bool names_folder = setup.scene.find('/') != std::string::npos;
  return load_scene((names_folder ? scenes_ : scenes_ / "standards") / (setup.scene + ".toml"), options);
}

const Runner::Run& Runner::run(const Setup& setup, int seed, const Watcher& watcher) {
  return runs_.get({setup, seed, watcher.kind}, [&] {
    Trial trial(load(setup, seed), engine_);
    std::any figures = watcher.watch(trial);
    return Run{std::move(figures), trial.invariants()};
  });
}

std::vector<Scene> Runner::load_experiments(const std::string& name) const {
  const std::filesystem::path folder = scenes_ / name;
  std::vector<Scene> scenes;
  for (const std::filesystem::path& file : experiment_files(folder)) {
    scenes.push_back(load_scene(file, {"", overrides_, std::nullopt}));
  }
  if (scenes.empty()) {
    throw InputError(
        Fault{{folder.string(), 0, ""}, "there are no experiments here", "Restore the shipped scenes"});
  }
  return scenes;
}

const ExperimentResult& Runner::experiment(const Scene& scene, int seeds, double step_share) {
  return experiments_.get({scene.name, seeds, step_share}, [&] {
    ExperimentOptions options{overrides_, seeds, engine_, first_seed_};
    options.overrides.push_back(fmt::format("simulation.time_step={}", scene.time_step * step_share));
    return run_experiments(std::array{std::filesystem::path(scene.source.file)}, options).front();
  });
}

}  // namespace crowdtide::validation
