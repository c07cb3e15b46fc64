#include "analysis/press.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <numeric>

#include "support/dice.h"

namespace crowdtide {
namespace {

using Values = std::vector<double>;

/// Two floors, and a stair between them.
std::vector<Level> building() {
  std::vector<Level> levels(3);
  levels[2].flight = Flight{.lower = 0, .upper = 1, .bottom = {}, .top = {}};
  return levels;
}

/// Discs of 0.2 m along the x axis, all heading forwards.
std::vector<Agent> line_at(const Values& places) {
  std::vector<Agent> agents;
  for (const double x : places) {
    agents.push_back({.position = {x, 0}, .heading = {1, 0}, .radius = 0.2});
  }
  return agents;
}

std::vector<Agent> random_crowd() {
  testing::Dice dice(3);
  std::vector<Agent> agents(120);
  for (Agent& agent : agents) {
    agent = {.position = dice.in_square(3), .heading = dice.direction(), .radius = dice.between(0.12, 0.28)};
  }
  return agents;
}

/// Straight from the definitions, with Warshall's closure for the chains.
Values press_by_brute_force(const std::vector<Agent>& agents, PressReading reading) {
  const std::size_t count = agents.size();
  std::vector<std::vector<int>> linked(count, std::vector<int>(count));
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      const double distance = glm::distance(agents[i].position, agents[j].position);
      linked[i][j] = static_cast<int>(i != j && distance - agents[i].radius - agents[j].radius < 0.02);
    }
  }
  for (std::size_t via = 0; reading == PressReading::chain && via < count; ++via) {
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j) {
        linked[i][j] |= linked[i][via] & linked[via][j];
      }
    }
  }
  Values result(count);
  for (std::size_t j = 0; j < count; ++j) {
    const int touches_anybody = std::ranges::max(linked[j]);
    for (std::size_t i = 0; i < count; ++i) {
      if (i != j) {
        const double cosine =
            glm::dot(glm::normalize(agents[i].position - agents[j].position), agents[j].heading);
        result[i] += reading == PressReading::literal ? touches_anybody * cosine
                                                      : linked[i][j] * std::max(cosine, 0.0);
      }
    }
  }
  return result;
}

TEST_CASE("four touching discs in line feel the press that each reading defines", "[press]") {
  const std::vector<Agent> agents = line_at({0.0, 0.4, 0.8, 1.2});

  CHECK(press(agents, building(), PressReading::literal) == Values{-3, -1, 1, 3});
  CHECK(press(agents, building(), PressReading::chain) == Values{0, 1, 2, 3});
  CHECK(press(agents, building(), PressReading::contact) == Values{0, 1, 1, 1});
}

TEST_CASE("a gap of more than 2 cm breaks a chain", "[press]") {
  CHECK(press(line_at({0.0, 0.419, 0.84, 1.24}), building(), PressReading::chain) == Values{0, 1, 0, 1});
}

TEST_CASE("people on the very same spot do not press each other", "[press]") {
  CHECK(press(line_at({0.0, 0.0, 0.4}), building(), PressReading::chain) == Values{0, 0, 2});
}

TEST_CASE("press crosses the seam of a stair, and never a floor", "[press]") {
  const auto [level, height, expected] =
      GENERATE(table<int, double, double>({{2, 0.17, 1.0}, {2, 3.0, 0.0}, {1, 0.0, 0.0}}));
  std::vector<Agent> agents = line_at({0.0, 0.4});
  agents[1].level = level;
  agents[1].height = height;

  CHECK(press(agents, building(), PressReading::chain) == Values{0, expected});
}

TEST_CASE("every reading equals brute force in a random crowd", "[press]") {
  const PressReading reading = GENERATE(PressReading::literal, PressReading::chain, PressReading::contact);
  const std::vector<Agent> agents = random_crowd();

  CHECK_THAT(press(agents, building(), reading),
             Catch::Approx(press_by_brute_force(agents, reading)).margin(1e-9));
}

TEST_CASE("the literal press of a jam that heads one way has a mean of zero", "[press]") {
  std::vector<Agent> agents;
  for (int row = 0; row < 5; ++row) {
    for (int column = 0; column <= row; ++column) {
      agents.push_back({.position = 0.4 * Point(column, row), .heading = {0.6, 0.8}, .radius = 0.2});
    }
  }
  const Values each = press(agents, building(), PressReading::literal);

  CHECK(std::ranges::max(each) > 1.0);
  CHECK(std::reduce(each.begin(), each.end()) == Approx(0.0).margin(1e-9));
}

TEST_CASE("a log averages over people and time, and keeps the place of the extreme", "[press]") {
  std::vector<Agent> pair = line_at({5.0, 5.4});
  pair[0].load = pair[1].load = 300.0;
  PressLog log(PressReading::chain);
  log.add(0.0, {}, building());
  CHECK_FALSE(log.peak());
  CHECK(log.average(&PressSample::press) == 0.0);

  log.add(1.0, line_at({0.0, 0.4, 0.8, 1.2}), building());
  log.add(2.0, pair, building());

  CHECK(log.samples()[1].press == 1.5);
  CHECK(log.average(&PressSample::press) == Approx(7.0 / 6));
  CHECK(log.average(&PressSample::load) == Approx(100.0));
  CHECK(log.peak().value().press == 3.0);
  CHECK(log.peak().value().time == 1.0);
  CHECK(log.peak().value().position == Point(1.2, 0));
}

}  // namespace
}  // namespace crowdtide
