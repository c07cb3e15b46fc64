#include "study/ensemble/ranking.h"

#include <array>
#include <catch2/catch.hpp>
#include <map>
#include <random>

namespace crowdtide::ensemble {
namespace {

using Order = std::vector<std::size_t>;

/// One plan's runs, from each metric's value under each seed. The other metrics are 0.
std::vector<Result> runs(const std::map<std::string, std::vector<double>>& values) {
  std::vector<Result> results(values.begin()->second.size(), {0, 0, std::vector<double>(metrics().size())});
  for (const auto& [name, by_seed] : values) {
    for (std::size_t seed = 0; seed < results.size(); ++seed) {
      results[seed].values[metric_index(name)] = by_seed[seed];
    }
  }
  return results;
}

Ranking by_safety(const Results& results) {
  return rank(results, criteria_for("safety"));
}

TEST_CASE("Student's sleep data give the textbook's interval and p-value", "[statistics]") {
  // Student 1908: the mean is 1.58, the interval 0.70 to 2.46, and t = 4.06 on 9 degrees of freedom.
  const std::array gains{1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4};
  CHECK(estimate(gains).mean == Approx(1.58));
  CHECK(estimate(gains).margin.value() == Approx(0.880).margin(0.001));
  CHECK(p_value(gains, 1e-9) == Approx(0.00283).margin(0.00001));
  CHECK_FALSE(estimate(std::array{3.0}).margin);
}

TEST_CASE("Holm's adjustment multiplies by the tests that remain, and never falls", "[statistics]") {
  CHECK_THAT(holm_adjusted(std::array{0.04, 0.01, 0.03, 0.005}),
             Catch::Approx(std::vector{0.06, 0.03, 0.06, 0.02}));
}

TEST_CASE("pairing by seed finds a small difference under a large spread", "[ranking]") {
  const Ranking ranking =
      by_safety({runs({{"density_5", {1050, 5052, 9048}}}), runs({{"density_5", {1000, 5000, 9000}}})});
  CHECK(ranking.order == Order{1, 0});
  CHECK(ranking.contrasts.at(0).is_clear());
  CHECK(ranking.contrasts.at(0).difference.mean == Approx(50));
}

TEST_CASE("the gravest hazard that is not negligible ranks a plan", "[ranking]") {
  const Ranking ranking = by_safety({
      runs({{"density_7", {0, 0, 900}}, {"density_5", {100, 100, 1000}}}),
      runs({{"density_5", {9000, 9000, 9000}}}),
      runs({{"density_7", {30, 0, 0}}, {"density_5", {500, 500, 500}}}),
      runs({{"peak_local_density", {3, 3, 3}}}),
      runs({{"peak_local_density", {2, 2, 2}}}),
  });
  CHECK(ranking.order == Order{4, 3, 2, 1, 0});
}

TEST_CASE("a lesser criterion settles a doubt, but only in the order's own direction", "[ranking]") {
  const auto crush = runs({{"density_7", {100, 2000, 40000}}, {"density_5", {50000, 50100, 50200}}});
  const Contrast settled = by_safety({crush, runs({{"density_5", {900, 900, 900}}})}).contrasts.at(0);
  CHECK(settled.is_clear());
  CHECK(settled.metric == metric_index("density_5"));
  CHECK_FALSE(by_safety({crush, runs({{"density_5", {90000, 90000, 90000}}})}).contrasts.at(0).is_clear());
}

TEST_CASE("two seeds, equal plans and differences under the resolution are never clear", "[ranking]") {
  const auto is_clear = [](const std::vector<double>& one, const std::vector<double>& other) {
    return by_safety({runs({{"peak_local_density", one}}), runs({{"peak_local_density", other}})})
        .contrasts.at(0)
        .is_clear();
  };
  CHECK(is_clear({1, 1, 1}, {4, 4, 4}));
  CHECK_FALSE(is_clear({1, 1}, {4, 4}));
  CHECK_FALSE(is_clear({1, 2, 3}, {1, 2, 3}));
  CHECK_FALSE(is_clear({1, 1, 1}, {1.01, 1.01, 1.01}));
}

TEST_CASE("among eight plans that are alike, a clear difference is found one time in twenty", "[ranking]") {
  std::mt19937 generator(1);
  std::normal_distribution<double> noise(5000, 300);
  constexpr int trials = 400;
  int false_findings = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Results results(8);
    for (std::vector<Result>& plan : results) {
      plan = runs({{"congestion", {noise(generator), noise(generator), noise(generator)}}});
    }
    const Ranking ranking = rank(results, criteria_for("congestion"));
    false_findings += std::ranges::any_of(ranking.contrasts, &Contrast::is_clear) ? 1 : 0;
  }
  // 20 are expected, give or take 4. Without the adjustment there would be over 200.
  CHECK(false_findings < 34);
  CHECK(false_findings > 6);
}

TEST_CASE("a plan that traps people does not win by its early last exit", "[ranking]") {
  const Results results{runs({{"last_exit_time", {10}}, {"remaining", {40}}}),
                        runs({{"last_exit_time", {90}}})};
  CHECK(rank(results, criteria_for("last_exit_time")).order == Order{1, 0});
}

TEST_CASE("a list splits only at the commas between its values", "[design]") {
  CHECK(split_list(R"(1, [[0, 60], [90, 99]],"a,\",b", { x = 1, y = 2 })") ==
        std::vector<std::string>{"1", "[[0, 60], [90, 99]]", R"("a,\",b")", "{ x = 1, y = 2 }"});
}

}  // namespace
}  // namespace crowdtide::ensemble
