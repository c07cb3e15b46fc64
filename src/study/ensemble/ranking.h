#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "study/ensemble/metrics.h"
#include "study/ensemble/statistics.h"

namespace crowdtide::ensemble {

/// With two seeds, the spread between seeds would be judged from a single difference.
inline constexpr std::size_t least_seeds_for_verdict = 3;

/// One step of a rule that ranks plans. Two plans are ordered by the first criterion of the rule in which the
/// mean of either is above `negligible`, or else by the last.
struct Criterion {
  std::size_t metric = 0;  ///< Index into `metrics()`.
  double negligible = 0.0;
};

/// For "safety", or for the name of a metric. Throws InputError.
std::vector<Criterion> criteria_for(std::string_view by);

/// How a plan differs from one that ranks below it, seed by seed.
struct Contrast {
  std::size_t better = 0;  ///< Index into the plans.
  std::size_t worse = 0;
  std::size_t metric = 0;  ///< That in which they differ clearly, or else that which orders them.
  Estimate difference;     ///< The worse plan's value less the better one's.
  /// Adjusted for all the tests of the ranking. None with too few seeds.
  std::optional<double> p_value;

  [[nodiscard]] bool is_clear() const { return p_value && *p_value < significance; }
};

struct Ranking {
  std::vector<std::size_t> order;                ///< Of the plans, best first.
  std::vector<std::vector<Estimate>> estimates;  ///< For each plan and metric.
  std::vector<Contrast> contrasts;  ///< Of every two plans: first with second, first with third, ...

  /// The plans that cannot be told from this one, best first.
  [[nodiscard]] std::vector<std::size_t> level_with(std::size_t plan) const;
  /// A plan's place in the order, from 1.
  [[nodiscard]] std::size_t rank_of(std::size_t plan) const;
  [[nodiscard]] std::vector<std::size_t> ranks_level_with(std::size_t plan) const;
};

/// Every plan has a result for each of the same seeds.
Ranking rank(const Results& results, std::span<const Criterion> criteria);

/// What the ranking shows, in a sentence.
std::string verdict(const Ensemble& ensemble, const Ranking& ranking);
/// Reasons not to take the ranking at its word, a sentence each.
std::vector<std::string> cautions(const Ensemble& ensemble, const Results& results, const Ranking& ranking);

}  // namespace crowdtide::ensemble
