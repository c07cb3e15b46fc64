#include "study/validation/suite.h"

#include <fmt/core.h>
#include <fnmatch.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <mutex>

#include "engine/machine.h"
#include "study/validation/catalogue.h"
#include "study/validation/test.h"

namespace crowdtide::validation {
namespace {

bool matches(const std::string& pattern, std::string_view name) {
  return fnmatch(pattern.c_str(), std::string(name).c_str(), FNM_CASEFOLD) == 0;
}

std::vector<Entry> select_tests(const SuiteOptions& options) {
  std::vector<Entry> tests(catalogue().begin(), catalogue().end());
  std::erase_if(tests, [&](const Entry& test) { return options.quick && test.quick_seeds == 0; });
  for (const std::string& pattern : options.only) {
    if (std::ranges::none_of(tests, [&](const Entry& test) { return matches(pattern, test.name); })) {
      throw InputError(
          Fault{{"--only", 0, ""},
                fmt::format("no test{} is called '{}'", options.quick ? " of the quick subset" : "", pattern),
                "Give a name such as rimea-4 or imo-8, or a pattern such as 'rimea-12*'"});
    }
  }
  std::erase_if(tests, [&](const Entry& test) {
    return !options.only.empty() && std::ranges::none_of(options.only, [&](const std::string& pattern) {
      return matches(pattern, test.name);
    });
  });
  return tests;
}

Result carry_out(const Entry& entry, Runner& runner, const SuiteOptions& options) {
  Result heading{std::string(entry.name), std::string(entry.title), std::string(entry.missing_feature)};
  if (entry.procedure == nullptr) {
    return heading;
  }
  heading.seeds = options.seeds.value_or(options.quick ? entry.quick_seeds : entry.seeds);
  Test test(runner, std::move(heading), options.fitted_only);
  entry.procedure(test);
  return std::move(test).finish();
}

/// Settles the back end for the whole suite. Its scenes are small, and the tests read every person many times
/// a second, so `automatic` leaves them to the CPU, which runs several at once.
EngineOptions suite_engine(EngineOptions engine) {
  if (const std::vector<int> devices = chosen_devices(engine, 0.0); devices.empty()) {
    engine.backend = BackendChoice::cpu;
  } else {
    engine.device = devices.front();
  }
  return engine;
}

}  // namespace

std::vector<Result> run_suite(const SuiteOptions& options) {
  const std::vector<Entry> tests = select_tests(options);
  const EngineOptions engine = suite_engine(options.engine);
  Runner runner(options.scenes, options.overrides, engine, options.first_seed);
  std::vector<Result> results(tests.size());
  std::mutex reporting;
  // A GPU takes one run at a time.
  tbb::task_arena(engine.backend == BackendChoice::cpu ? thread_count(engine) : 1).execute([&] {
    tbb::parallel_for(std::size_t{0}, tests.size(), [&](std::size_t index) {
      results[index] = carry_out(tests[index], runner, options);
      const std::scoped_lock lock(reporting);
      options.on_result(results[index]);
    });
  });
  return results;
}

}  // namespace crowdtide::validation
