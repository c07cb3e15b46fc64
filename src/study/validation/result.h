#pragma once

#include <cstdint>
#include <limits>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "study/experiments/experiments.h"
#include "study/page/chart.h"

namespace crowdtide::validation {

/// In place of a figure that a run did not yield, such as the time of a crossing that nobody made. It
/// spreads through arithmetic, and misses every limit.
inline constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

/// The values that pass a gate. The default is no gate: the figure is for the record.
struct Limit {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool strict = false;  ///< The ends themselves miss.

  [[nodiscard]] bool is_gate() const;
  [[nodiscard]] bool admits(double value) const;
  /// "26 to 34", "at most 0.05", or empty if it is no gate.
  [[nodiscard]] std::string text() const;
};

constexpr Limit between(double least, double most) {
  return {least, most};
}
constexpr Limit within(double margin, double of) {
  return {of - margin, of + margin};
}
constexpr Limit exactly(double value) {
  return {value, value};
}
constexpr Limit at_least(double least) {
  return {.least = least};
}
constexpr Limit at_most(double most) {
  return {.most = most};
}
constexpr Limit above(double least) {
  return {.least = least, .strict = true};
}
constexpr Limit under(double most) {
  return {.most = most, .strict = true};
}

/// One figure and its gate.
struct Check {
  std::string what;
  double value = no_figure;
  std::string unit{};
  Limit limit{};
  bool is_rule = false;  ///< It holds for every test, and so is news only when missed.

  [[nodiscard]] bool passed() const { return limit.admits(value); }
  [[nodiscard]] bool is_news() const { return !is_rule || !passed(); }
  /// "30.1 s", or "none".
  [[nodiscard]] std::string value_text() const;
};

enum class Verdict : std::uint8_t { pass, miss, not_applicable };

/// "pass", "miss" or "not applicable".
std::string_view name_of(Verdict verdict);

struct Result {
  std::string name;  ///< Such as "rimea-4".
  std::string title;
  std::string missing_feature{};  ///< Why the test does not apply; empty if it does.
  std::vector<Check> checks{};
  std::vector<std::string> departures{};  ///< From the standard's set-up.
  std::set<std::string> presets{};        ///< Of the model, in the runs behind the figures.
  int seeds = 0;
  int runs = 0;
  std::vector<page::Chart> charts{};
  std::vector<ExperimentResult> experiments{};  ///< Those that a laboratory test sums up.

  [[nodiscard]] Verdict verdict() const;
  /// "preset measured, 10 seeds"
  [[nodiscard]] std::string basis() const;
};

/// "41 passed, 7 not applicable, 2 missed: rimea-4, imo-4"
std::string tally(std::span<const Result> results);
std::vector<std::string> names_with(std::span<const Result> results, Verdict verdict);

}  // namespace crowdtide::validation
