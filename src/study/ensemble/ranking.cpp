#include "study/ensemble/ranking.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace crowdtide::ensemble {
namespace {

/// Exposure up to this many person-seconds is ignored in ranking. A single patch of 4 m² that is dense for
/// two or three samples already gives as much.
constexpr double negligible_exposure = 60.0;

std::vector<double> values_of(const std::vector<Result>& runs, std::size_t metric) {
  std::vector<double> values(runs.size());
  std::ranges::transform(runs, values.begin(), [&](const Result& run) { return run.values[metric]; });
  return values;
}

void require_recorded(const std::vector<Estimate>& estimates, std::span<const Criterion> criteria) {
  for (const Criterion& criterion : criteria) {
    if (std::isnan(estimates[criterion.metric].mean)) {
      throw InputError(
          Fault{{"--by", 0, ""},
                fmt::format("'{}' is not recorded in some of the runs", metrics()[criterion.metric].name),
                "Compare into a new folder, so that they are run again"});
    }
  }
}

/// Returns the index of the first criterion in which a plan's mean is not negligible, or else the last index.
std::size_t first_relevant_criterion(const std::vector<Estimate>& estimates,
                                     std::span<const Criterion> criteria) {
  const auto counts = [&](const Criterion& criterion) {
    return estimates[criterion.metric].mean > criterion.negligible;
  };
  return std::find_if(criteria.begin(), criteria.end() - 1, counts) - criteria.begin();
}

/// Runs a paired t-test for each of `criteria`. The first of them is the one that orders the two plans.
std::vector<Contrast> tests_of(std::size_t better, std::size_t worse, const Results& results,
                               std::span<const Criterion> criteria) {
  std::vector<Contrast> tests;
  for (const Criterion& criterion : criteria) {
    std::vector<double> differences = values_of(results[worse], criterion.metric);
    std::ranges::transform(differences, values_of(results[better], criterion.metric), differences.begin(),
                           std::minus());
    tests.push_back({better, worse, criterion.metric, estimate(differences), std::nullopt});
    if (differences.size() >= least_seeds_for_verdict) {
      // Enough seeds make any steady difference significant, however small. The factor allows for rounding.
      const double resolution = metrics()[criterion.metric].resolution;
      const bool is_resolved = std::abs(tests.back().difference.mean) >= resolution * (1 - 1e-9);
      tests.back().p_value = is_resolved ? p_value(differences, resolution / 2) : 1.0;
    }
  }
  return tests;
}

void adjust(std::vector<std::vector<Contrast>>& pairs) {
  std::vector<double*> tested;
  std::vector<double> p_values;
  for (std::vector<Contrast>& tests : pairs) {
    for (Contrast& test : tests) {
      if (test.p_value) {
        tested.push_back(&*test.p_value);
        p_values.push_back(*test.p_value);
      }
    }
  }
  for (std::size_t index = 0; const double adjusted : holm_adjusted(p_values)) {
    *tested[index++] = adjusted;
  }
}

/// Picks the test to report for a pair of plans: the first significant one, or else the very first. A test of
/// lower priority counts only if no test before it favours the lower-ranked plan.
Contrast decisive(const std::vector<Contrast>& tests) {
  for (const Contrast& test : tests) {
    if (test.difference.mean < 0) {
      break;
    }
    if (test.is_clear()) {
      return test;
    }
  }
  return tests.front();
}

std::string quoted_names(const Ensemble& ensemble, const std::vector<std::size_t>& plans) {
  std::string text;
  for (std::size_t index = 0; index < plans.size(); ++index) {
    text += index == 0 ? "" : index + 1 == plans.size() ? " and " : ", ";
    text += fmt::format("\"{}\"", ensemble.plans[plans[index]].name);
  }
  return text;
}

Bias bias_of(std::size_t metric) {
  const std::string_view name = metrics()[metric].name;
  if (name == "remaining") {
    return Bias::none;
  }
  return name == "journey_time" || name == "last_exit_time" ? Bias::strong : Bias::slight;
}

Coverage coverage_in(const Result& run) {
  Coverage coverage = run.coverage;
  coverage.requested = static_cast<double>(run.requested);
  coverage.remaining = run.values[metric_index("remaining")];
  coverage.wait_outside = run.values[metric_index("outside")];
  return coverage;
}

/// Moves each plan below those that keep fewer people back, and otherwise keeps the order. Two plans that
/// each keep more back in a different way stay in their order.
void demote_those_that_keep_people_back(Ranking& ranking) {
  const std::size_t plans = ranking.order.size();
  std::vector<std::vector<bool>> keeps_more(plans);
  for (std::size_t plan = 0; plan < plans; ++plan) {
    for (const std::vector<Coverage>& other : ranking.coverage) {
      keeps_more[plan].push_back(
          keeps_more_back({"", ranking.coverage[plan]}, {"", other}, ranking.bias).has_value());
    }
  }
  for (auto next = ranking.order.begin(); next != ranking.order.end(); ++next) {
    const auto chosen = std::find_if(next, ranking.order.end(), [&](std::size_t plan) {
      return std::none_of(next, ranking.order.end(), [&](std::size_t other) {
        return keeps_more[plan][other] && !keeps_more[other][plan];
      });
    });
    if (chosen != ranking.order.end()) {
      std::rotate(next, chosen, chosen + 1);
    }
  }
}

/// Says why the first plan cannot be compared with some others. Empty if it can be compared with all.
std::string withheld_verdict(const Ensemble& ensemble, const Ranking& ranking) {
  const std::size_t first = ranking.order.front();
  std::vector<std::string> reasons;
  for (const Contrast& contrast : ranking.contrasts) {
    if (contrast.better == first && !contrast.comparable) {
      reasons.push_back(*why_not_comparable(ensemble, ranking, contrast));
    }
  }
  if (reasons.empty()) {
    return "";
  }
  constexpr std::size_t most_reasons = 3;
  const std::size_t given = std::min(reasons.size(), most_reasons);
  return fmt::format(
      "No verdict: {}{}. Such figures cannot be compared fairly, so coming first does not show that {} is "
      "better.",
      fmt::join(std::span(reasons).first(given), "; "),
      given < reasons.size() ? fmt::format("; and likewise for {} more", reasons.size() - given) : "",
      quoted_names(ensemble, {first}));
}

/// Owns up to the people whom the first plan leaves behind, where they were too few to withhold the verdict.
std::string stragglers_note(const Ensemble& ensemble, const Ranking& ranking) {
  const auto remaining = [&](std::size_t plan) {
    return ranking.estimates[plan][metric_index("remaining")].mean;
  };
  const std::size_t emptiest = std::ranges::min(ranking.order, {}, remaining);
  const double more = remaining(ranking.order.front()) - remaining(emptiest);
  return more < 1 ? ""
                  : fmt::format(" It ends with {:.0f} more not yet out than {}, on average.", more,
                                quoted_names(ensemble, {emptiest}));
}

}  // namespace

std::vector<Criterion> criteria_for(std::string_view by) {
  if (by == "safety") {
    return {{metric_index("density_7"), negligible_exposure},
            {metric_index("density_5"), negligible_exposure},
            {metric_index("peak_local_density")}};
  }
  // Exit times cover only the people who left, which would favour a plan that traps people. So the number who
  // remain is ranked first.
  if (by == "last_exit_time") {
    return {{metric_index("remaining")}, {metric_index(by)}};
  }
  return {{metric_index(by)}};
}

std::vector<std::size_t> Ranking::level_with(std::size_t plan) const {
  std::vector<std::size_t> others;
  for (const Contrast& contrast : contrasts) {
    if (!contrast.is_clear() && (contrast.better == plan || contrast.worse == plan)) {
      others.push_back(contrast.better == plan ? contrast.worse : contrast.better);
    }
  }
  return others;
}

std::size_t Ranking::rank_of(std::size_t plan) const {
  return std::ranges::find(order, plan) - order.begin() + 1;
}

std::vector<std::size_t> Ranking::ranks_level_with(std::size_t plan) const {
  std::vector<std::size_t> ranks = level_with(plan);
  std::ranges::transform(ranks, ranks.begin(), [&](std::size_t other) { return rank_of(other); });
  return ranks;
}

std::vector<std::size_t> Ranking::ranks_not_comparable_with(std::size_t plan) const {
  std::vector<std::size_t> ranks;
  for (const Contrast& contrast : contrasts) {
    if (!contrast.comparable && (contrast.better == plan || contrast.worse == plan)) {
      ranks.push_back(rank_of(contrast.better == plan ? contrast.worse : contrast.better));
    }
  }
  return ranks;
}

Ranking rank(const Results& results, std::span<const Criterion> criteria) {
  Ranking ranking;
  ranking.bias = bias_of(criteria.front().metric);
  for (const std::vector<Result>& runs : results) {
    std::ranges::transform(runs, std::back_inserter(ranking.coverage.emplace_back()), coverage_in);
    std::vector<Estimate>& estimates = ranking.estimates.emplace_back();
    for (std::size_t metric = 0; metric < metrics().size(); ++metric) {
      estimates.push_back(estimate(values_of(runs, metric)));
    }
    require_recorded(estimates, criteria);
  }
  const auto criteria_of = [&](std::size_t plan) {
    return criteria.subspan(first_relevant_criterion(ranking.estimates[plan], criteria));
  };
  const auto figures_of = [&](std::size_t plan) {
    std::vector<double> key{static_cast<double>(criteria_of(plan).size())};
    for (const Criterion& criterion : criteria_of(plan)) {
      key.push_back(ranking.estimates[plan][criterion.metric].mean);
    }
    return key;
  };
  ranking.order.resize(results.size());
  std::iota(ranking.order.begin(), ranking.order.end(), 0);
  std::ranges::stable_sort(ranking.order, {}, figures_of);
  demote_those_that_keep_people_back(ranking);

  std::vector<std::vector<Contrast>> pairs;
  for (auto better = ranking.order.begin(); better != ranking.order.end(); ++better) {
    for (auto worse = better + 1; worse != ranking.order.end(); ++worse) {
      pairs.push_back(
          tests_of(*better, *worse, results, criteria_of(std::ranges::max(*worse, *better, {}, figures_of))));
    }
  }
  adjust(pairs);
  std::ranges::transform(pairs, std::back_inserter(ranking.contrasts), decisive);
  for (Contrast& contrast : ranking.contrasts) {
    if (figures_of(contrast.worse) < figures_of(contrast.better) ||
        unfair_advantage({"", ranking.coverage[contrast.better]}, {"", ranking.coverage[contrast.worse]},
                         ranking.bias)) {
      contrast.comparable = false;
      contrast.p_value.reset();
    }
  }
  return ranking;
}

std::optional<std::string> why_not_comparable(const Ensemble& ensemble, const Ranking& ranking,
                                              const Contrast& contrast) {
  if (contrast.comparable) {
    return std::nullopt;
  }
  const auto plan = [&](std::size_t index) {
    return PlanCoverage{ensemble.plans[index].name, ranking.coverage[index]};
  };
  std::optional<std::string> reason =
      unfair_advantage(plan(contrast.better), plan(contrast.worse), ranking.bias);
  reason = reason ? reason : unfair_advantage(plan(contrast.worse), plan(contrast.better), ranking.bias);
  // Otherwise the lower plan was moved down on account of a third.
  for (const std::size_t third : ranking.order) {
    reason = reason ? reason : keeps_more_back(plan(contrast.worse), plan(third), ranking.bias);
  }
  return reason.value_or("the plans keep different numbers of people back");
}

std::string verdict(const Ensemble& ensemble, const Ranking& ranking) {
  const std::size_t first = ranking.order.front();
  if (ranking.order.size() == 1) {
    return "There is only one plan, so nothing is ranked.";
  }
  if (std::string withheld = withheld_verdict(ensemble, ranking); !withheld.empty()) {
    return withheld;
  }
  if (ensemble.seeds.size() < least_seeds_for_verdict) {
    return fmt::format(
        "No clear difference can be shown with fewer than {} seeds, so the order may be chance.",
        least_seeds_for_verdict);
  }
  std::vector<std::size_t> level = ranking.level_with(first);
  if (level.empty()) {
    return fmt::format("{} is clearly better than every other plan.{}", quoted_names(ensemble, {first}),
                       stragglers_note(ensemble, ranking));
  }
  if (level.size() == 1) {
    return fmt::format("No clear difference between the best, {}.",
                       quoted_names(ensemble, {first, level.front()}));
  }
  return fmt::format("{} comes first, but with no clear difference from {}.", quoted_names(ensemble, {first}),
                     quoted_names(ensemble, level));
}

std::vector<std::string> cautions(const Ensemble& ensemble, const Results& results, const Ranking& ranking) {
  std::vector<std::string> notes;
  const std::size_t first = ranking.order.front();
  const auto mean = [&](std::size_t plan, std::string_view metric) {
    return ranking.estimates[plan][metric_index(metric)].mean;
  };
  const auto any_plan = [&](const auto& holds) { return std::ranges::any_of(ranking.order, holds); };
  const Scene& best = ensemble.plans[first].scene;
  const std::int64_t requested = results[first].front().requested;

  // One note for each plan keeps a large sweep readable. The verdict covers the first plan's pairs.
  std::vector<bool> is_noted(ranking.order.size());
  for (const Contrast& contrast : ranking.contrasts) {
    if (!contrast.comparable && contrast.better != first && !is_noted[contrast.worse]) {
      is_noted[contrast.worse] = true;
      notes.push_back(fmt::format("No verdict between ranks {} and {}: {}.", ranking.rank_of(contrast.better),
                                  ranking.rank_of(contrast.worse),
                                  *why_not_comparable(ensemble, ranking, contrast)));
    }
  }
  if (mean(first, "density_5") > negligible_exposure) {
    notes.push_back(
        fmt::format("Even the first plan has people at {} persons/m² or more: first does not mean safe.",
                    mean(first, "density_7") > negligible_exposure ? 7 : 5));
  }
  if (any_plan([&](std::size_t plan) {
        return results[plan].front().requested != requested ||
               ensemble.plans[plan].scene.duration != best.duration;
      })) {
    notes.emplace_back(
        "The plans differ in their number of people or their duration, and so does their exposure.");
  }
  if (any_plan(
          [&](std::size_t plan) { return ensemble.plans[plan].scene.model.preset != best.model.preset; })) {
    notes.emplace_back("The plans use different presets of the model.");
  }
  if (any_plan([&](std::size_t plan) { return mean(plan, "remaining") > 0; })) {
    notes.emplace_back(
        "Some runs ended before everyone was out. What those people would have met is not counted, and "
        "journeys and last exits are of those who left. If they are only slow, a longer simulation.duration "
        "lets them finish.");
  }
  // Seconds. A shorter wait for a free spot to enter at does not count as queueing.
  constexpr double long_wait = 10.0;
  if (mean(first, "outside") > long_wait) {
    notes.push_back(
        fmt::format("In the first plan people wait {:.0f} s on average outside the site, where their density "
                    "is not simulated.",
                    mean(first, "outside")));
  }
  if (ensemble.seeds.size() >= least_seeds_for_verdict &&
      std::ranges::any_of(ranking.contrasts,
                          [](const Contrast& pair) { return pair.comparable && !pair.is_clear(); })) {
    notes.push_back(
        fmt::format("No clear difference is not equality: more than {} seeds may tell such plans apart.",
                    ensemble.seeds.size()));
  }
  return notes;
}

}  // namespace crowdtide::ensemble
