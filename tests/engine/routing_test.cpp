#include <map>

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

/// The room of RiMEA's test 11, with fewer people: two doors of 1 m in the north wall, 6 m apart.
Sketch room_with_two_exits() {
  Sketch sketch("[" + box(0, 0, 30, 20) + ", " + box(21, 20, 22, 21) + ", " + box(27, 20, 28, 21) + "]");
  sketch.exit("near", box(21, 20.5, 22, 21)).exit("far", box(27, 20.5, 28, 21));
  return sketch.crowd("all", "area = " + box(2, 2, 14, 18) + ", count = 400");
}

TEST_CASE("a queue at the nearer door sends some people to the farther, and few turn back", "[routing]") {
  Sketch sketch = room_with_two_exits();
  sketch.steering(EACH_STEERING());
  std::map<int, double> farthest_east;
  std::map<int, bool> turned_back;
  const Summary summary = watch(
                              sketch,
                              [&](const Agent& agent, double /*time*/) {
                                double& east = farthest_east[agent.id];
                                east = std::max(east, agent.position.x);
                                turned_back[agent.id] = east > 26.5 && agent.position.x < 23;
                              },
                              16)
                              .summary();
  CHECK(summary.people.left == 400);
  CHECK(summary.exits.at(0) >= 200);
  CHECK(std::ranges::count_if(turned_back, [](const auto& entry) { return entry.second; }) < 400 / 20);
  CHECK(summary.exits.at(1) >= 40);
}

TEST_CASE("minding queues evens out the doors and empties the room sooner", "[routing]") {
  // Even those who do not mind them spill over to the farther door, once the queue reaches halfway.
  const Summary heedless = run(room_with_two_exits().set("model.routing.congestion", 0)).summary();
  const Summary mindful = run(room_with_two_exits()).summary();
  CHECK(mindful.exits.at(1) > heedless.exits.at(1));
  CHECK(mindful.last_exit_time < heedless.last_exit_time);
}

TEST_CASE("a penalty on people, where they start or as they stand, sends others round them", "[routing]") {
  const std::string penalty = GENERATE("", "start_penalty", "dynamic_penalty");
  // A row of people stands along the nearer of two aisles, with room to pass.
  Sketch sketch(box(0, 0, 20, 4), {box(4, 0.9, 16, 3)});
  sketch.duration(30)
      .exit("east", box(19, 0, 20, 4))
      .set("measurements.north.line", line({4.1, 3}, {4.1, 4}));
  std::vector<Point> row;
  row.reserve(20);
  for (int seat = 0; seat < 20; ++seat) {
    row.emplace_back(5 + 0.5 * seat, 0.4);
  }
  sketch.place("seated", row, "speed = 0").place("walker", {{1, 1.2}}, "speed = 1.3, delay = 5");
  if (!penalty.empty()) {
    sketch.set("model.routing." + penalty, 1.6);
  }
  CHECK(run(sketch).samples().back().readings.front().forward == (penalty.empty() ? 0 : 1));
}

TEST_CASE("a route branches by its shares", "[routing]") {
  Sketch sketch(box(0, 0, 20, 10));
  sketch.exit("east", box(19, 0, 20, 10)).exit("west", box(0, 0, 1, 10));
  sketch.crowd(
      "all",
      "area = " + box(8, 0, 12, 10) + R"(, count = 40, arrivals = [{ from = 0, to = 30, count = 60 }], )" +
          R"(route = [{ branches = [{ share = 0.3, route = ["east"] }, { share = 0.7, route = ["west"] }] }])");
  CHECK(run(sketch).summary().exits == std::vector<std::int64_t>{30, 70});
}

TEST_CASE("hard discs never overlap, and get through a door", "[hard_discs]") {
  Sketch sketch = hall_with_door(1.2);
  sketch.steering("hard-discs")
      .duration(150)
      .set("model.density_filter", false)
      .set("simulation.time_step", 0.05);
  sketch.set("simulation.seed", GENERATE(1, 2))
      .set("model.routing.field", R"("wavefront")")
      .set("model.routing.congestion", 0);
  Simulation simulation = start(
      sketch.crowd("all", "area = " + box(-6, -4, -1, 4) + R"(, count = 80, speed = 1, route = ["east"])"));
  double nearest = 1e9;
  while (!simulation.finished()) {
    simulation.advance(20);
    const std::vector<Agent> agents = simulation.agents();
    for (std::size_t a = 0; a < agents.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        nearest = std::min(nearest, glm::distance(agents[a].position, agents[b].position));
      }
    }
  }
  check_everyone_left(simulation);
  CHECK(nearest == Approx(0.4).margin(0.001));
}

TEST_CASE("nobody is trapped at the end of a thin wall", "[routing]") {
  // The way from the nearest node only just clears this wall's end.
  Sketch sketch("'POLYGON ((0.836 1.920, 2.198 4.926, 4.931 3.687, 3.568 0.681, 0.836 1.920))'",
                {"'LINESTRING (2.161 1.210, 3.028 3.122)'"});
  sketch.duration(30).exit("behind",
                           "'POLYGON ((0.836 1.920, 1.042 2.375, 2.226 1.839, 2.020 1.383, 0.836 1.920))'");
  sketch.place("one", {{3.151, 3.010}}, "speed = " + GENERATE(as<std::string>(), "0.5", "0.7", "0.9", "1.3"));
  check_everyone_left(run(sketch));
}

}  // namespace
}  // namespace crowdtide::testing
