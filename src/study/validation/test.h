#pragma once

#include <any>
#include <string>
#include <typeinfo>
#include <vector>

#include "study/validation/result.h"
#include "study/validation/runner.h"

namespace crowdtide::validation {

/// The context of a running test. It provides the simulation runs, checks the invariants that apply to every
/// test, and collects the result.
class Test {
 public:
  /// `heading` has the name, the title and the number of seeds. With `fitted_only`, the test sees no
  /// experiment that is held out of the fit.
  Test(Runner& runner, Result heading, bool fitted_only = false);

  /// Runs `setup` with each seed, in parallel on the free threads, and returns `Figures(trial)` for each.
  template <class Figures>
  std::vector<Figures> runs(const Setup& setup) {
    std::vector<Figures> figures;
    for (const Runner::Run* run :
         run_seeds(setup, {typeid(Figures), [](Trial& trial) { return std::any(Figures(trial)); }})) {
      figures.push_back(std::any_cast<const Figures&>(run->figures));
    }
    return figures;
  }
  /// Loads the scene for each seed without running it.
  [[nodiscard]] std::vector<Scene> scenes(const Setup& setup) const;

  /// Loads the laboratory experiments in a folder of the shipped scenes, without running them.
  [[nodiscard]] std::vector<Scene> experiment_scenes(const std::string& folder = "experiments") const;
  /// Runs the given laboratory scenes, with their time steps multiplied by `step_share`.
  std::vector<ExperimentResult> experiments(const std::vector<Scene>& scenes, double step_share = 1.0);

  /// Adds a value to the result. Without a limit, the value is reported but not judged.
  void report(std::string what, double value, std::string unit, Limit limit = {});
  void depart(std::string how);
  void plot(page::Chart chart);
  /// Adds the figures of the individual experiments to the result.
  void list(std::vector<ExperimentResult> experiments);
  [[nodiscard]] Result finish() &&;

 private:
  std::vector<const Runner::Run*> run_seeds(const Setup& setup, const Runner::Watcher& watcher);

  Runner* runner_;
  Result result_;
  bool fitted_only_;
  std::optional<InvariantChecks> breaches_;  ///< Summed over the trials, if there were any.
};

}  // namespace crowdtide::validation
