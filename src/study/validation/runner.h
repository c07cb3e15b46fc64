#pragma once

#include <any>
#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <typeindex>
#include <vector>

#include "study/experiments/experiments.h"
#include "study/validation/trial.h"

namespace crowdtide::validation {

/// What to run: `crowdtide run scenes/standards/SCENE.toml --variant VARIANT --set SETTING...` does the same.
struct Setup {
  /// A file's name without ".toml". A name such as "crowding/lane" gives another folder than "standards".
  std::string scene;
  std::string variant{};
  std::vector<std::string> settings{};
  bool cut_short = false;  ///< The run ends at the scene's duration, so not everyone has to arrive.

  auto operator<=>(const Setup&) const = default;
};

/// Runs simulations and caches their results, so that each is run once however many tests ask for it. It is
/// thread-safe. Each run uses one thread.
class Runner {
 public:
  struct Run {
    std::any figures;
    InvariantChecks invariants;
  };
  /// Observes a trial to its end. Watchers of the same `kind` must behave alike, since they share results.
  struct Watcher {
    std::type_index kind;
    std::any (*watch)(Trial&);
  };

  /// `scenes` is the folder of the shipped scenes. `overrides` come after a set-up's own settings. The tests
  /// number their seeds from 1, and the scenes get them shifted to start at `first_seed`.
  Runner(std::filesystem::path scenes, std::vector<std::string> overrides, const EngineOptions& engine,
         int first_seed = 1);

  [[nodiscard]] Scene load(const Setup& setup, int seed) const;
  const Run& run(const Setup& setup, int seed, const Watcher& watcher);

  /// Every laboratory experiment in a folder, in order of name. Throws InputError if there is none.
  [[nodiscard]] std::vector<Scene> load_experiments(const std::string& name) const;
  /// Runs one laboratory experiment with `seeds` seeds, and its time step multiplied by `step_share`.
  const ExperimentResult& experiment(const Scene& scene, int seeds, double step_share);

 private:
  /// A cache that computes each value once. The first thread to ask computes it while later ones wait.
  template <class Key, class Value>
  class OnceCache {
   public:
    /// `make` must not pick up another test's task, or the threads that wait for it could deadlock.
    const Value& get(const Key& key, const std::function<Value()>& make);

   private:
    struct Slot {
      std::mutex mutex;
      std::optional<Value> value;
    };

    std::mutex mutex_;
    std::map<Key, Slot> slots_;
  };

  std::filesystem::path scenes_;
  std::vector<std::string> overrides_;
  EngineOptions engine_;
  int first_seed_;
  OnceCache<std::tuple<Setup, int, std::type_index>, Run> runs_;
  OnceCache<std::tuple<std::string, int, double>, ExperimentResult> experiments_;
};

}  // namespace crowdtide::validation
