#include <map>

#include "engine/watch.h"
#include "scene/population.h"

namespace crowdtide::testing {
namespace {

/// A turnstile 0.6 m wide in the middle of the hall, with a queue area before it.
Sketch turnstile(const std::string& service) {
  Sketch sketch = hall_with_door(0.6, 1.0);
  sketch.set("gates.turnstile", "{ line = " + line({0, -0.3}, {0, 0.3}) + ", " + service + " }");
  sketch.set("measurements.through.line", line({0, -0.3}, {0, 0.3}))
      .set("queues.before.area", box(-11, -5, -0.5, 5));
  return sketch.crowd("fans", box(-8, -4, -1, 4), 120, "east");
}

std::int64_t passed_between(const Simulation& simulation, int from, int to) {
  return simulation.samples().at(to).readings.front().forward -
         simulation.samples().at(from).readings.front().forward;
}

TEST_CASE("a turnstile passes its rate within 2 %, to an orderly queue", "[waiting]") {
  const double per_minute = GENERATE(11.0, 20.0);
  const Simulation simulation =
      run(turnstile(fmt::format("per_minute = {}", per_minute)).steering(EACH_STEERING()).duration(310));
  CHECK(passed_between(simulation, 10, 310) == Approx(5 * per_minute).epsilon(0.02));
  CHECK(simulation.summary().risk.value_or(Risk{}).site.peaks[kernels::peak_density].value ==
        Approx(4).margin(1.5));
  CHECK(simulation.summary().stalls.empty());
}

TEST_CASE("a service point holds each person for the service time", "[waiting]") {
  const Simulation simulation = run(turnstile("service_time = { min = 4, max = 8 }").duration(410));
  CHECK(passed_between(simulation, 10, 410) > 400 / 6.3);
  CHECK(passed_between(simulation, 10, 410) < 400 / 5.7);
}

TEST_CASE("each person sets out after their own delay, and not before", "[waiting]") {
  Sketch sketch(box(0, 0, 20, 30));
  sketch.steering(EACH_STEERING()).exit("east", box(19, 0, 20, 30));
  const std::vector<Point> starts{{2, 3}, {2, 9}, {2, 15}, {2, 21}, {2, 27}};
  sketch.place("sleepers", starts, "delay = { min = 10, max = 100 }");
  std::map<int, double> moved_at;
  const Simulation simulation = watch(sketch, [&](const Agent& agent, double time) {
    if (glm::distance(agent.position, starts.at(agent.id)) > 0.05) {
      moved_at.try_emplace(agent.id, time);
    }
  });
  const Population population = populate(sketch.scene());
  for (int id = 0; id < 5; ++id) {
    CHECK(moved_at.at(id) - population.people.at(id).delay == Approx(0.25).margin(0.25));
  }
  CHECK(simulation.summary().stalls.empty());
}

TEST_CASE("a holding area keeps people for their dwell and until its release, spread over it", "[waiting]") {
  Sketch sketch(box(0, 0, 40, 10));
  sketch.steering(EACH_STEERING())
      .exit("east", box(39, 0, 40, 10))
      .set("measurements.back.area", box(19, 0, 24, 10));
  sketch.set("waypoints.pen", "{ area = " + box(14, 0, 24, 10) + ", dwell = 30, release = 100 }");
  sketch.crowd("stream",
               "area = " + box(0, 0, 2, 10) +
                   R"(, arrivals = [{ from = 0, to = 100, count = 100 }], route = ["pen", "east"])");
  std::map<int, double> entered;
  std::map<int, double> went_on;
  const Simulation simulation = watch(
      sketch,
      [&](const Agent& agent, double time) {
        if (agent.position.x > 14) {
          (agent.position.x > 24.5 ? went_on : entered).try_emplace(agent.id, time);
        }
      },
      4);
  check_everyone_left(simulation);
  for (const auto& [id, time] : went_on) {
    REQUIRE(time > std::max(entered.at(id) + 30, 100.0) - 0.5);
    REQUIRE(time < std::max(entered.at(id) + 30, 100.0) + 25);
  }
  CHECK(simulation.samples().at(99).readings.front().people > 20);
  CHECK(simulation.summary().stalls.empty());
}

TEST_CASE("with every door shut people wait, and leave when one opens", "[waiting]") {
  Sketch sketch = two_doors();
  sketch.steering(EACH_STEERING())
      .set("gates.south.closed", "[[0, 500]]")
      .set("gates.north.closed", "[[0, 80]]");
  const Simulation simulation = run(sketch.duration(200).crowd("all", box(0, 0, 6, 16), 100, "east"));
  CHECK(simulation.samples().at(80).people.present == 100);
  CHECK(simulation.samples().back().readings.at(1).forward == 100);
  CHECK(simulation.summary().stalls.empty());
}

}  // namespace
}  // namespace crowdtide::testing
