#include <cmath>
#include <map>

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

TEST_CASE("nobody crosses a barrier, however thin, even pushed at 5 m/s", "[walls]") {
  const std::string steering = EACH_STEERING();
  const double time_step = GENERATE(0.0625, 0.125);
  const std::string barrier = GENERATE(line({10, 0}, {10.7, 7}),
                                       R"-("POLYGON ((10 0, 10.0001 0, 10.7001 7, 10.7 7, 10 0))")-", "gate");
  Sketch sketch(box(0, 0, 20, 8), barrier == "gate" ? std::vector<std::string>{} : std::vector{barrier});
  if (barrier == "gate") {
    sketch.set("gates.barrier", "{ line = " + line({10, 0}, {10.7, 7}) + ", closed = [[0, 1000]] }");
  }
  // Without the filter nobody holds back, and the way round the barrier's end is far too narrow for them all.
  sketch.steering(steering)
      .duration(15)
      .set("simulation.time_step", time_step)
      .set("model.density_filter", false);
  sketch.set("model.body.max_acceleration", 100).exit("east", box(12, 0, 13, 1));
  sketch.crowd("runners", "area = " + box(0, 0, 9, 8) + ", count = 350, speed = 5");

  std::map<int, Point> before;
  int through = 0;
  int pressed = 0;
  watch(sketch, [&](const Agent& agent, double /*time*/) {
    const auto side = [](Point point) { return point.x - 10 - 0.1 * point.y; };
    const Point now = agent.position;
    const Point then = std::exchange(before.try_emplace(agent.id, now).first->second, now);
    const bool crossed =
        side(then) * side(now) <= 0 && then.y + (now.y - then.y) * side(then) / (side(then) - side(now)) < 7;
    through += crossed || now.x <= 0 || now.x >= 20 || now.y <= 0 || now.y >= 8 ? 1 : 0;
    pressed += std::abs(side(now)) < 0.21 && now.y < 7 ? 1 : 0;
  });
  CAPTURE(steering, barrier, time_step);
  CHECK(through == 0);
  CHECK(pressed > 100);
}

TEST_CASE("nobody sticks at a corner or behind a pillar", "[walls]") {
  const std::string steering = EACH_STEERING();
  const std::string obstacle =
      GENERATE(box(9, 4, 11, 6), box(9.95, 4.95, 10.05, 5.05), line({10, 1}, {10, 9}),
               R"-("POLYGON ((9 5, 10 4, 11 5, 10 6, 9 5))")-", R"-("LINESTRING (7 2, 12 2, 12 8, 7 8)")-",
               R"-("LINESTRING (6 3, 12 5, 6 7)")-");
  // Each start is on the axis of symmetry, in the pocket, or in a corner of the room.
  const Point start = GENERATE(Point(2, 5), Point(8.7, 5), Point(0.05, 0.05), Point(8, 4.6));
  const double speed = GENERATE(0.5, 1.5);
  Sketch sketch(box(0, 0, 20, 10), {obstacle});
  sketch.steering(steering).duration(30 / speed).exit("east", box(19, 4.5, 20, 5.5));
  CAPTURE(steering, obstacle, start.x, start.y, speed);
  check_everyone_left(run(sketch.place("one", {start}, fmt::format("speed = {}", speed))));
}

TEST_CASE("a crowd finds its way through a hall of pillars and sharp corners", "[walls]") {
  std::vector<std::string> obstacles{line({22, 0}, {24, 9}), line({27, 12}, {25.5, 2})};
  for (int pillar = 0; pillar < 20; ++pillar) {
    const Point at(9 + 2.3 * (pillar >> 2), 0.8 + 2.7 * (pillar % 4) + 0.9 * ((pillar >> 2) % 2));
    obstacles.push_back(box(at.x, at.y, at.x + 0.9, at.y + 1.4));
  }
  Sketch sketch(box(0, 0, 30, 12), obstacles);
  sketch.steering(EACH_STEERING()).duration(180).exit("east", box(29, 10, 30, 12));
  check_everyone_left(run(sketch.crowd("all", box(0, 0, 8, 12), 150, "east")));
}

TEST_CASE("a crowd beyond a thin wall does not change a walker's track", "[walls]") {
  const std::string steering = EACH_STEERING();
  const double slope = GENERATE(0.0, 0.13);
  const auto tracks = [&](int beyond) {
    Sketch sketch(box(0, 0, 30, 12), {line({0, 3.1}, {30, 3.1 + 30 * slope})});
    sketch.steering(steering).duration(15).exit("east", box(29, 0, 30, 12));
    sketch.place("walkers", {{1, 2.85}, {1.6, 2.9}, {1.2, 2.3}});
    if (beyond > 0) {
      const std::string area = fmt::format("\"POLYGON ((0 3.1, 20 {0}, 20 {1}, 0 6.1, 0 3.1))\"",
                                           3.1 + 20 * slope, 6.1 + 20 * slope);
      sketch.crowd("others", area, beyond, "east");
    }
    std::vector<std::pair<double, double>> positions;
    watch(sketch, [&](const Agent& agent, double /*time*/) {
      if (agent.crowd == 0) {
        positions.emplace_back(agent.position.x, agent.position.y);
      }
    });
    return positions;
  };
  CAPTURE(steering, slope);
  const auto alone = tracks(0);
  CHECK(alone.back().first > 15);
  CHECK(bool(alone == tracks(280)));
}

TEST_CASE("a crowd uses the width of a bend", "[walls]") {
  Sketch sketch(R"-("POLYGON ((0 0, 24 0, 24 20, 20 20, 20 4, 0 4, 0 0))")-");
  sketch.steering(EACH_STEERING()).duration(120).exit("north", box(20, 19, 24, 20));
  // How far from the inner corner each person crosses the diagonal, which is 5.7 m long.
  std::map<int, double> radii;
  check_everyone_left(
      watch(sketch.crowd("all", box(0, 0, 16, 4), 130, "north"), [&](const Agent& agent, double /*time*/) {
        if (agent.position.x + agent.position.y > 24) {
          radii.try_emplace(agent.id, glm::distance(agent.position, {20, 4}));
        }
      }));
  const auto beyond = [&](double metres) {
    return std::ranges::count_if(radii, [&](const auto& entry) { return entry.second > metres; });
  };
  CHECK(beyond(1.0) > 130 / 2);
  CHECK(beyond(2.0) > 130 / 5);
}

TEST_CASE("someone placed right on a wall stays on the floor", "[walls]") {
  Sketch sketch(box(0, 0, 10, 4));
  sketch.steering(EACH_STEERING()).duration(20).exit("east", box(9, 0, 10, 4));
  check_everyone_left(watch(sketch.place("edge", {{1e-4, 1e-4}, {3, 1e-4}, {3, 0.1}}),
                            [](const Agent& agent, double /*time*/) {
                              REQUIRE(std::min(agent.position.x, agent.position.y) > 0);
                            }));
}

}  // namespace
}  // namespace crowdtide::testing
