#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "scene/hall.h"
#include "scene/population.h"

namespace crowdtide {
namespace {

using Density = std::function<double(double)>;

/// A law as a textbook gives it: a density of any scale, between two ends.
struct Textbook {
  std::string text;
  double from;
  double to;
  Density density;
};

Density normal(double mean, double deviation) {
  return [=](double x) { return std::exp(-std::pow((x - mean) / deviation, 2) / 2) / deviation; };
}

Density log_normal(double mu, double sigma, double offset) {
  return [=](double x) { return normal(mu, sigma)(std::log(x - offset)) / (x - offset); };
}

double integral(const Density& density, double from, double to, int slices) {
  const double width = (to - from) / slices;
  double sum = 0.0;
  for (int i = 0; i < slices && width > 0.0; ++i) {
    sum += density(from + (i + 0.5) * width) * width;
  }
  return sum;
}

/// The Kolmogorov-Smirnov distance, over its critical value at the 1 % level.
double misfit(std::vector<double> draws, const Textbook& law) {
  std::ranges::sort(draws);
  const auto count = static_cast<double>(draws.size());
  const double whole = integral(law.density, law.from, law.to, 100'000);
  double share = 0.0;
  double worst = 0.0;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    share += integral(law.density, i == 0 ? law.from : draws[i - 1], draws[i], 4) / whole;
    const double below = static_cast<double>(i) / count;
    worst = std::max({worst, share - below, below + 1.0 / count - share});
  }
  return worst * std::sqrt(count) / 1.63;
}

std::vector<double> draws_of(const Scene& scene, double Person::* what) {
  std::vector<double> draws;
  for (const Person& person : populate(scene).people) {
    draws.push_back(person.*what);
  }
  return draws;
}

Scene with_population(const std::string& name, const std::string& more = "") {
  return hall_with("arrivals = { count = 20000 }\npopulation = '" + name + "'\n" + more);
}

}  // namespace

TEST_CASE("delays follow each law on offer", "[distribution]") {
  const Textbook law = GENERATE(values<Textbook>({
      {"{ min = 10, max = '100s' }", 10, 100, [](double) { return 1.0; }},
      {"{ mean = '1min', deviation = 20 }", 20, 120, normal(60, 20)},
      {"{ mean = 60, deviation = 20, min = 70, max = 300 }", 70, 300, normal(60, 20)},
      {"'imo-day'", 0, 300, log_normal(3.44, 0.94, 0)},
      {"'imo-night'", 400, 700, log_normal(3.95, 0.84, 400)},
      {"{ distribution = 'log-normal', mu = 4.586, sigma = 0.967 }", 0, 1e5, log_normal(4.586, 0.967, 0)},
      {"{ distribution = 'gamma', shape = 1.291, scale = 103.901 }", 0, 3000,
       [](double x) { return std::pow(x, 0.291) * std::exp(-x / 103.901); }},
      {"{ distribution = 'gamma', shape = 50, scale = 2, min = 90 }", 90, 300,
       [](double x) { return std::pow(x, 49) * std::exp(-x / 2); }},
      {"{ distribution = 'weibull', shape = 1.195, scale = 139.285 }", 0, 3000,
       [](double x) { return std::pow(x, 0.195) * std::exp(-std::pow(x / 139.285, 1.195)); }},
      {"{ distribution = 'exponential', mean = 30, offset = 5, max = 80 }", 5, 80,
       [](double x) { return std::exp(-x / 30); }},
      {"{ distribution = 'triangular', min = 5, mode = 8, max = 20 }", 5, 20,
       [](double x) { return std::min((x - 5) / 3, (20 - x) / 12); }},
  }));
  CAPTURE(law.text);
  const std::string field = "POLYGON ((0 0, 100 0, 100 100, 0 100, 0 0))";
  const Scene scene = hall_with(
      "delay = " + law.text,
      {"levels.ground.walkable=" + field, "crowds.audience.area=" + field, "crowds.audience.count=5000"});
  const Distribution& delay = scene.crowds[0].delay;
  const std::vector<double> draws = draws_of(scene, &Person::delay);
  CHECK(misfit(draws, law) < 1.0);
  CHECK(delay.least() == law.from);
  CHECK(std::ranges::min(draws) >= delay.least());
  CHECK(std::ranges::max(draws) <= delay.most());

  const auto mass = [&](double from, double to) { return integral(law.density, from, to, 100'000); };
  const double whole = mass(law.from, law.to);
  const double moment = integral([&](double x) { return x * law.density(x); }, law.from, law.to, 100'000);
  CHECK(delay.mean() == Approx(moment / whole).epsilon(1e-4));
  CHECK(mass(delay.most(), law.to) / whole < 1e-6);
  for (const double probability : {0.001, 0.3, 0.5, 0.999}) {
    CHECK(mass(law.from, delay.quantile(probability)) / whole == Approx(probability).margin(1e-4));
  }
}

TEST_CASE("IMO's passengers walk at the speeds of its table", "[distribution]") {
  struct Band {
    double share, slowest, fastest;
  };
  const std::vector<Band> groups{{7, 0.93, 1.55},  {7, 0.71, 1.19}, {16, 0.56, 0.94}, {10, 0.43, 0.71},
                                 {10, 0.37, 0.61}, {7, 1.11, 1.85}, {7, 0.97, 1.62},  {16, 0.84, 1.40},
                                 {10, 0.64, 1.06}, {10, 0.55, 0.91}};
  const auto mixture = [&](double speed) {
    double density = 0.0;
    for (const auto& [share, slowest, fastest] : groups) {
      density += speed > slowest && speed < fastest ? share / (fastest - slowest) : 0.0;
    }
    return density;
  };
  CHECK(misfit(draws_of(with_population("imo"), &Person::speed), {"", 0.37, 1.85, mixture}) < 1.0);
  CHECK(mean_speed(with_population("imo-men-30-50").crowds[0]) == Approx(1.295));
  CHECK(mean_speed(with_population("imo", "speed = 2").crowds[0]) == 2.0);
}

TEST_CASE("RiMEA's people walk at the mean of its age curve", "[distribution]") {
  const auto [name, youngest, oldest] =
      GENERATE(table<std::string, double, double>({{"adults", 20, 70}, {"rimea", 10, 85}}));
  const std::vector<Point> curve{{10, 1.18}, {15, 1.46}, {20, 1.61}, {30, 1.54}, {40, 1.48},
                                 {50, 1.41}, {60, 1.27}, {70, 1.07}, {80, 0.68}, {85, 0.68}};
  const auto weighted = [&](double age) {
    const auto next = std::ranges::find_if(curve, [age](Point knot) { return knot.x > age; });
    return normal(50, 20)(age) * std::lerp(next[-1].y, next->y, (age - next[-1].x) / (next->x - next[-1].x));
  };
  const double mean =
      integral(weighted, youngest, oldest, 1000) / integral(normal(50, 20), youngest, oldest, 1000);

  const Scene scene = with_population(name);
  const std::vector<double> speeds = draws_of(scene, &Person::speed);
  CHECK(mean_speed(scene.crowds[0]) == Approx(mean).margin(0.002));
  // The first thousand, so that cohorts in order of age would fail.
  CHECK(std::accumulate(speeds.begin() + 100, speeds.begin() + 1100, 0.0) / 1000 ==
        Approx(mean).margin(0.03));
}

}  // namespace crowdtide
