#include <cmath>

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

TEST_CASE("a lone walker keeps their free speed, beside walls too", "[passing]") {
  Sketch sketch(box(0, 0, 42, GENERATE(1.0, 2.0)));
  sketch.steering(EACH_STEERING()).exit("east", box(41, 0, 42, 2)).place("one", {{1, 0.5}}, "speed = 1.25");
  CHECK(run(sketch).summary().last_exit_time.value_or(0) == Approx(40 / 1.25 + 0.4).margin(0.4));
}

TEST_CASE("a queue passes a 0.5 m gate", "[passing]") {
  Sketch sketch = hall_with_door(0.5, GENERATE(0.05, 1.1));
  sketch.steering(EACH_STEERING()).duration(130).set("simulation.seed", GENERATE(1, 2));
  check_everyone_left(run(sketch.crowd("queue", box(-6, -4, -1, 4), 60, "east")));
}

TEST_CASE("mirror-image pairs pass a 0.7 m door", "[passing]") {
  Sketch sketch = hall_with_door(0.7);
  sketch.steering(EACH_STEERING()).duration(22);
  const std::string east = R"(speed = 1.3, route = ["east"])";
  SECTION("side by side") {
    const double aside = GENERATE(0.25, 1.0, 2.0);
    check_everyone_left(
        run(sketch.place("pairs", {{-1.5, aside}, {-1.5, -aside}, {-2.5, aside}, {-2.5, -aside}}, east)));
  }
  SECTION("head on") {
    sketch.place("eastward", {{-2, 0}}, east).place("westward", {{2, 0}}, R"(speed = 1.3, route = ["west"])");
    check_everyone_left(run(sketch));
  }
}

TEST_CASE("100 people pass 100 others in a 2 m corridor", "[passing]") {
  const double length = GENERATE(13.0, 25.0);
  Sketch sketch(box(-30, 0, 30, 2));
  sketch.steering(EACH_STEERING()).duration(200).set("simulation.seed", GENERATE(1, 2));
  sketch.exit("east", box(29, 0, 30, 2)).exit("west", box(-30, 0, -29, 2));
  sketch.crowd("eastward", box(-1 - length, 0, -1, 2), 100, "east")
      .crowd("westward", box(1, 0, 1 + length, 2), 100, "west");
  check_everyone_left(run(sketch));
}

TEST_CASE("50 people pass 50 others at a 1.2 m door", "[passing]") {
  Sketch sketch = hall_with_door(1.2);
  sketch.steering(EACH_STEERING()).duration(130).set("simulation.seed", GENERATE(1, 2, 3));
  sketch.crowd("eastward", box(-6, -3, -1, 3), 50, "east").crowd("westward", box(1, -3, 6, 3), 50, "west");
  check_everyone_left(run(sketch));
}

TEST_CASE("people who meet head on pass on the customary side", "[passing]") {
  const double keep_right = GENERATE(1.0, -1.0);
  Sketch sketch(box(-8, -2, 8, 2));
  sketch.steering(EACH_STEERING()).set("model.passing.keep_right", keep_right);
  sketch.exit("east", box(7, -2, 8, 2)).exit("west", box(-8, -2, -7, 2));
  sketch.place("eastward", {{-4, 0}}, R"(speed = 1.3, route = ["east"])");
  sketch.place("westward", {{4, 0}}, R"(speed = 1.3, route = ["west"])");
  double to_the_right = 0.0;
  check_everyone_left(watch(sketch, [&](const Agent& agent, double /*time*/) {
    if (agent.crowd == 0 && agent.position.x < 0) {
      to_the_right = -agent.position.y;
    }
  }));
  CHECK(to_the_right * keep_right > 0.1);
}

TEST_CASE("coincident people separate", "[passing]") {
  const int people = GENERATE(2, 5, 30);
  const double speed = GENERATE(0.0, 1.3);
  Sketch sketch(box(0, 0, 40, 20));
  sketch.steering(EACH_STEERING()).duration(8).exit("east", box(39, 0, 40, 20));
  const std::vector<Agent> agents =
      run(sketch.place("pile", std::vector(people, Point(10, 10)), fmt::format("speed = {}", speed)))
          .agents();
  double nearest = 1e9;
  double farthest = 0.0;
  for (int a = 0; a < people; ++a) {
    for (int b = 0; b < a; ++b) {
      nearest = std::min(nearest, glm::distance(agents.at(a).position, agents.at(b).position));
      farthest = std::max(farthest, glm::distance(agents.at(a).position, agents.at(b).position));
    }
  }
  CAPTURE(people, speed);
  CHECK(nearest > 1.9 * agents.front().radius);
  CHECK(farthest < 12);
}

TEST_CASE("the filter slows a dense crowd, which without it keeps its speed", "[passing]") {
  const auto mean_speed = [](bool filter) {
    Sketch sketch(box(0, 0, 60, 6));
    sketch.duration(6).set("model.density_filter", filter).exit("east", box(59, 0, 60, 6));
    sketch.set("measurements.middle.area", box(20, 0, 30, 6))
        .crowd("all", "area = " + box(0, 0, 45, 6) + ", count = 810, speed = 1.3");
    return run(sketch).samples().back().readings.front().mean_speed;
  };
  CHECK(mean_speed(false) > 1.2);
  // At 3 /m², laboratory crowds walk at 0.35 to 0.6 m/s.
  CHECK(mean_speed(true) == Approx(0.5).margin(0.2));
}

}  // namespace
}  // namespace crowdtide::testing
