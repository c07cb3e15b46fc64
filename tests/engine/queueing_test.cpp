// How calm crowds wait. `validate` has the expectations that carry figures; these are the other cases.

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

TEST_CASE("a crowd that waits at a line does not pile up, with or without a queue area", "[queueing]") {
  Sketch sketch(box(0, 0, 40, 12));
  sketch.duration(120).exit("out", box(0, 0, 1, 1));
  sketch.set("waypoints.stage", "{ line = " + line({39.6, 1}, {39.6, 11}) + ", release = 3600 }");
  sketch.crowd("fans", "area = " + box(0, 0, 20, 12) + R"(, count = 400, route = ["stage", "out"])");
  const Summary without = run(sketch).summary();
  CHECK(without.risk.value_or(Risk{}).site.peaks[kernels::peak_density].value < 5);
  CHECK(run(sketch.set("queues.front.area", box(30, 0, 40, 12))).summary().peak_density ==
        without.peak_density);
}

TEST_CASE("everyone gets through a gap of half a metre in a fence, under either preset", "[queueing]") {
  Sketch sketch(box(-6, -4, 6, 4), {line({0, -5}, {0, -0.25}), line({0, 0.25}, {0, 5})});
  sketch.set("model.preset", GENERATE("\"measured\"", "\"design\""))
      .set("simulation.seed", GENERATE(1, 2, 3, 4));
  sketch.duration(120).exit("east", box(5, -4, 6, 4));
  check_everyone_left(run(sketch.crowd("all", box(-6, -4, -0.5, 4), 30, "east")));
}

TEST_CASE("a lone walker gets round an obstacle that lies squarely in the way", "[queueing]") {
  const double side = GENERATE(0.3, 1.0, 2.25);
  const double y = GENERATE(0.0, 0.125);
  Sketch sketch(box(-8, y - 4, 8, y + 4), {box(0, y - side / 2, side, y + side / 2)});
  sketch.duration(18).exit("east", box(7, y - 4, 8, y + 4));
  check_everyone_left(run(sketch.place("one", {{-6, y}})));
}

TEST_CASE("nobody sticks at the end of a thin obstacle, wherever it lies among the nodes", "[queueing]") {
  const double end = GENERATE(range(0.002, 0.25, 0.031));
  Sketch sketch(box(-3, -3, 8, 8), {box(0.023, end, 0.245, end + 1.13)});
  sketch.duration(15).exit("east", box(7, GENERATE(1, 3, 5), 8, 8));
  check_everyone_left(run(sketch.place("one", {{-0.2, end + 0.016}})));
}

TEST_CASE("a key that has no effect is accepted with a notice, and changes nothing", "[queueing]") {
  Sketch sketch = hall_with_door(1.0);
  sketch.duration(10).crowd("all", box(-6, -4, -1, 4), 60, "east");
  const std::uint64_t hash = run(sketch).summary().state_hash;
  const std::string key = GENERATE(as<std::string>(), "densesense.hurry", "densesense.stagger",
                                   "densesense.personal_space", "passing.queue_density");
  const std::vector<std::string> warnings = sketch.set("model." + key, 1.5).scene().warnings;
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings.front(), Catch::Contains(key) && Catch::Contains("no effect"));
  CHECK(run(sketch).summary().state_hash == hash);
}

}  // namespace
}  // namespace crowdtide::testing
