#pragma once

#include <any>
#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <typeindex>
#include <vector>

#include "study/validation/result.h"
#include "study/validation/trial.h"

namespace crowdtide::validation {

/// What to run: `crowdtide run SCENE --variant VARIANT --set SETTING...` does the same.
struct Setup {
  std::string scene;  ///< A file's name without ".toml".
  std::string variant{};
  std::vector<std::string> settings{};
  bool cut_short = false;  ///< The scene's duration ends it, so not everyone has to arrive.

  auto operator<=>(const Setup&) const = default;
};

/// Makes each run once, however many tests ask for it, and from whichever threads.
class Runner {
 public:
  struct Run {
    std::any figures;
    Conduct conduct;
  };
  /// Watches a trial to its end. Two with the same `kind` must do the same.
  struct Watcher {
    std::type_index kind;
    std::any (*watch)(Trial&);
  };

  /// `overrides` are applied after a set-up's own settings. Each run takes one thread.
  Runner(std::filesystem::path folder, std::vector<std::string> overrides, const EngineOptions& engine);

  [[nodiscard]] Scene load(const Setup& setup, int seed) const;
  const Run& run(const Setup& setup, int seed, const Watcher& watcher);

 private:
  struct Slot {
    std::mutex mutex;
    Run run;
  };

  std::filesystem::path folder_;
  std::vector<std::string> overrides_;
  EngineOptions engine_;
  std::mutex mutex_;
  std::map<std::tuple<Setup, int, std::type_index>, Slot> slots_;
};

/// One standard test as it is carried out. It gets the runs, holds them to the rules for every test, and
/// gathers the result.
class Test {
 public:
  /// `heading` has the name, the title and the number of seeds.
  Test(Runner& runner, Result heading);

  /// `Figures(trial)` for each seed, side by side on the threads that are free.
  template <class Figures>
  std::vector<Figures> runs(const Setup& setup) {
    std::vector<Figures> figures;
    for (const Runner::Run* run :
         run_seeds(setup, {typeid(Figures), [](Trial& trial) { return std::any(Figures(trial)); }})) {
      figures.push_back(std::any_cast<const Figures&>(run->figures));
    }
    return figures;
  }
  /// The scene for each seed, not run.
  [[nodiscard]] std::vector<Scene> scenes(const Setup& setup) const;

  /// Without a limit, the figure is for the record.
  void report(std::string what, double value, std::string unit, Limit limit = {});
  void depart(std::string how);
  void plot(page::Chart chart);
  [[nodiscard]] Result finish() &&;

 private:
  std::vector<const Runner::Run*> run_seeds(const Setup& setup, const Runner::Watcher& watcher);

  Runner* runner_;
  Result result_;
  Conduct breaches_;  ///< Summed over the runs.
};

}  // namespace crowdtide::validation
