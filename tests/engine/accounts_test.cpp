#include <numeric>

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

TEST_CASE("people take the nearest exit, however shallow, and each is counted there", "[accounts]") {
  Sketch sketch(box(0, 0, 20, 4));
  sketch.steering(EACH_STEERING()).exit("west", box(0, 0, 1, 4)).exit("east", box(19.95, 1, 20, 3));
  const Summary summary = run(sketch.place("all", {{3, 1}, {5, 3}, {9, 2}, {12, 1}, {17, 3}})).summary();
  CHECK(summary.exits == std::vector<std::int64_t>{3, 2});
  // Braking for the wall behind the shallow exit costs about its time horizon.
  CHECK(summary.last_exit_time.value_or(0) == Approx(8 / 1.3 + OrcaSettings().wall_time_horizon).margin(0.7));
}

TEST_CASE("arrivals come in on time while there is room", "[accounts]") {
  Sketch sketch(box(0, 0, 60, 10));
  sketch.exit("east", box(59, 0, 60, 10)).duration(30);
  const Simulation simulation = run(sketch.crowd(
      "stream", "area = " + box(0, 0, 3, 10) + ", arrivals = [{ from = 5, to = 25, count = 100 }]"));
  for (const Sample& sample : simulation.samples()) {
    REQUIRE(sample.people.present == Approx(std::clamp(5 * (sample.time - 5), 0.0, 100.0)).margin(1));
    REQUIRE(sample.queued_outside == 0);
  }
}

TEST_CASE("arrivals with no room wait outside, and none is dropped", "[accounts]") {
  Sketch sketch(box(0, 0, 8, 1.5));
  sketch.steering(EACH_STEERING()).exit("east", box(7, 0, 8, 1.5));
  sketch.set("gates.door", "{ line = " + line({4, 0}, {4, 1.5}) + ", closed = [[0, 40]] }");
  const Simulation simulation = run(sketch.crowd(
      "stream", "area = " + box(0, 0, 2, 1.5) + ", arrivals = [{ from = 0, to = 10, count = 100 }]"));
  const Sample& blocked = simulation.samples().at(39);
  CHECK(blocked.people.present < 6 * 6);
  CHECK(blocked.queued_outside == 100 - blocked.people.present);
  check_everyone_left(simulation);
}

TEST_CASE("a jam made on purpose is listed as a stall", "[accounts]") {
  Sketch sketch = hall_with_door(1.0);
  sketch.steering(EACH_STEERING()).duration(150);
  sketch.set("gates.search", "{ line = " + line({0, -1}, {0, 1}) + ", per_minute = 0.5 }");
  const Simulation simulation = run(sketch.crowd("all", box(-6, -4, -1, 4), 80, "east"));
  const std::vector<Stall> stalls = simulation.summary().stalls;
  REQUIRE(!stalls.empty());
  CHECK(stalls.size() < 4);
  const Stall largest = std::ranges::max(stalls, {}, &Stall::people);
  CHECK(glm::distance(largest.position + simulation.scene().origin, {-1, 0}) < 2);
  CHECK(largest.start < 15);
  CHECK(largest.start + largest.duration == 150);
  CHECK(largest.people > 20);
}

TEST_CASE("people who choose to stand are no stall, and others walk round them", "[accounts]") {
  Sketch sketch(box(0, 0, 20, 4));
  sketch.steering(EACH_STEERING()).duration(80).exit("east", box(19, 0, 20, 4));
  sketch.place("standing", {{10, 2}, {10.3, 1.6}}, "speed = 0").place("walking", {{2, 2}, {1, 1.8}});
  const Summary summary = run(sketch).summary();
  CHECK(summary.people.present == 2);
  CHECK(summary.people.left == 2);
  CHECK(summary.stalls.empty());
}

TEST_CASE("an area's reading is that of the people in it", "[accounts]") {
  Sketch sketch(box(0, 0, 30, 10));
  sketch.duration(3).exit("east", box(29, 0, 30, 10)).crowd("all", box(0, 0, 20, 10), 300, "east");
  sketch.set("measurements.ring.area",
             R"-("POLYGON ((5 1, 16 2, 13 9, 6 8, 5 1), (9 4, 11 4, 10 6, 9 4))")-");
  const Simulation simulation = run(sketch);
  const Region& ring = simulation.scene().measurements.front().area;
  std::vector<double> speeds;
  for (const Agent& agent : simulation.agents()) {
    if (contains(ring, agent.position)) {
      speeds.push_back(glm::length(agent.velocity));
    }
  }
  const Reading& reading = simulation.samples().back().readings.front();
  CHECK(std::cmp_equal(reading.people, speeds.size()));
  CHECK(reading.density == Approx(reading.people / 62.0));
  CHECK(reading.mean_speed ==
        Approx(std::reduce(speeds.begin(), speeds.end()) / reading.people).epsilon(1e-4));
}

TEST_CASE("the peak density of an even crowd is its density", "[accounts]") {
  std::vector<Point> lattice;
  lattice.reserve(400);
  for (int index = 0; index < 400; ++index) {
    lattice.push_back((Point(index % 20, std::floor(index / 20.0)) + 0.5) * 0.55);
  }
  Sketch sketch(box(0, 0, 11, 11));
  sketch.duration(1).exit("corner", box(0, 0, 1, 1));
  CHECK(run(sketch.place("standing", lattice, "speed = 0")).summary().peak_density ==
        Approx(1 / 0.3025).epsilon(0.05));
}

}  // namespace
}  // namespace crowdtide::testing
