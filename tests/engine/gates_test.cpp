#include <map>

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

std::int64_t passed(const Sample& sample, int door) {
  return sample.readings.at(door).forward - sample.readings.at(door).backward;
}

TEST_CASE("routes follow a gate as it closes and opens", "[gates]") {
  Sketch sketch = two_doors();
  sketch.steering(EACH_STEERING()).set("gates.south.closed", "[[20, 50]]");
  const Simulation simulation = run(sketch.crowd(
      "stream", "area = " + box(0, 1, 2, 5) + ", arrivals = [{ from = 0, to = 80, count = 80 }]"));
  const std::vector<Sample>& samples = simulation.samples();
  check_everyone_left(simulation);
  CHECK(passed(samples.at(20), 0) > 8);
  CHECK(passed(samples.at(20), 1) == 0);
  CHECK(passed(samples.at(50), 0) == passed(samples.at(20), 0));
  CHECK(passed(samples.at(50), 1) > 15);
  CHECK(passed(samples.back(), 1) == passed(samples.at(60), 1));
  CHECK(passed(samples.back(), 0) + passed(samples.back(), 1) == 80);
}

TEST_CASE("with no way open people queue at the gate, which is no stall and no crush", "[gates]") {
  Sketch sketch = two_doors();
  sketch.steering(EACH_STEERING())
      .set("gates.south.closed", "[[0, 90]]")
      .set("gates.north.closed", R"([[0, "end"]])");
  sketch.set("measurements.queue.area", box(8, 1.5, 10, 4.5));
  const Simulation simulation = run(sketch.crowd("all", box(0, 0, 6, 16), 120, "east"));
  CHECK(passed(simulation.samples().at(90), 0) == 0);
  CHECK(simulation.samples().at(90).readings.at(2).density == Approx(3.5).margin(1.5));
  CHECK(simulation.summary().stalls.empty());
  check_everyone_left(simulation);
}

TEST_CASE("a metered gate passes its rate and no more", "[gates]") {
  const double per_minute = GENERATE(10.0, 45.0, 100.0);
  Sketch sketch = two_doors();
  sketch.steering(EACH_STEERING()).duration(70).set("gates.south.per_minute", per_minute);
  sketch.set("gates.north.closed", R"([[0, "end"]])");
  const Simulation simulation = run(sketch.crowd("all", box(4, 0, 9.5, 9), 150, "east"));
  for (const Sample& sample : simulation.samples()) {
    REQUIRE(sample.readings.front().forward <= 1 + per_minute * sample.time / 60);
  }
  CHECK(passed(simulation.samples().at(70), 0) - passed(simulation.samples().at(10), 0) ==
        Approx(per_minute).margin(2));
}

TEST_CASE("a gate passes exactly its quota, and the rest go another way", "[gates]") {
  Sketch sketch = two_doors();
  sketch.steering(EACH_STEERING()).set("gates.south.quota", 17);
  const Simulation simulation = run(sketch.crowd("all", box(4, 0, 9, 6), 60, "east"));
  CHECK(passed(simulation.samples().back(), 0) == 17);
  CHECK(passed(simulation.samples().back(), 1) == 43);
}

TEST_CASE("a one-way gate sends those who come from the other side round", "[gates]") {
  Sketch sketch = two_doors();
  sketch.steering(EACH_STEERING()).set("gates.south.one_way", true).exit("west", box(0, 0, 1, 4));
  sketch.crowd("eastward", box(2, 0, 8, 6), 30, "east").crowd("westward", box(12, 0, 18, 6), 20, "west");
  const Simulation simulation = run(sketch);
  CHECK(simulation.samples().back().readings.at(0).forward == 30);
  CHECK(simulation.samples().back().readings.at(0).backward == 0);
  CHECK(passed(simulation.samples().back(), 1) == -20);
}

TEST_CASE("an obstacle on a timetable is avoided while it stands, and traps nobody", "[gates]") {
  Sketch sketch(box(0, 0, 30, 10));
  sketch.steering(EACH_STEERING()).exit("east", box(29, 0, 30, 10));
  sketch.set("obstacles.van", "{ area = " + box(12, 2, 18, 8) + ", present = [[20, 50]] }");
  sketch.crowd("stream", "area = " + box(0, 3, 2, 7) + ", arrivals = [{ from = 0, to = 70, count = 140 }]");
  std::map<int, int> inside_by_decade;
  check_everyone_left(watch(
      sketch,
      [&](const Agent& agent, double time) {
        const Point from_middle = glm::abs(agent.position - Point(15, 5));
        inside_by_decade[static_cast<int>(time / 10)] += std::max(from_middle.x, from_middle.y) < 3 ? 1 : 0;
      },
      4));
  CHECK(inside_by_decade[2] > 0);
  CHECK(inside_by_decade[3] + inside_by_decade[4] == 0);
  CHECK(inside_by_decade[6] > 0);
}

TEST_CASE("people spread along a waypoint's line", "[routes]") {
  const auto [peak, expected_mean] =
      GENERATE(table<std::string, double>({{"", 10.0}, {", peak = 0.0", 7.46}}));
  Sketch sketch(box(0, 0, 40, 20));
  sketch.exit("east", box(39, 0, 40, 20))
      .set("waypoints.aisle", "{ line = " + line({25, 2}, {25, 18}) + peak + " }");
  sketch.crowd("stream",
               "area = " + box(0, 8, 2, 12) +
                   R"(, arrivals = [{ from = 0, to = 150, count = 300 }], route = ["aisle", "east"])");
  std::map<int, double> crossed_at;
  watch(
      sketch,
      [&](const Agent& agent, double /*time*/) {
        if (agent.position.x > 24.5) {
          crossed_at.try_emplace(agent.id, agent.position.y);
        }
      },
      4);
  double sum = 0.0;
  double squares = 0.0;
  for (const auto& [id, y] : crossed_at) {
    sum += y;
    squares += y * y;
  }
  // People aim at 15.2 m of the line: an even law has a deviation of 4.4 m and a triangular one 3.6 m.
  CHECK(sum / 300 == Approx(expected_mean).margin(0.7));
  CHECK(std::sqrt(squares / 300 - std::pow(sum / 300, 2)) == Approx(peak.empty() ? 4.4 : 3.6).margin(0.5));
}

}  // namespace
}  // namespace crowdtide::testing
