#include "engine/machine.h"
#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

/// Every feature of the step at once, with enough people for several threads.
Sketch busy_site(Point origin = {0, 0}) {
  const auto area = [&](double west, double south, double east, double north) {
    return box(west + origin.x, south + origin.y, east + origin.x, north + origin.y);
  };
  const auto across = [&](double x, double south, double north) {
    return line(origin + Point(x, south), origin + Point(x, north));
  };
  Sketch sketch(area(0, 0, 44, 30), {across(22, 4, 12), across(22, 15, 26), area(30.25, 10, 31.5, 11.75)});
  sketch.duration(8).exit("east", area(43, 0, 44, 30)).exit("west", area(0, 0, 1, 30));
  sketch.set("gates.south", "{ line = " + across(22, 0, 4) + ", closed = [[2, 5]], one_way = true }");
  sketch.set("gates.middle", "{ line = " + across(22, 12, 15) + ", per_minute = 90, quota = 7 }");
  sketch.set("obstacles.van", "{ area = " + area(10, 10, 13, 14) + ", present = [[3, 6]] }");
  sketch.set("waypoints.aisle", "{ line = " + across(26, 2, 28) + ", peak = 0.3 }");
  sketch.set("measurements.aisle.line", across(26, 0, 30)).set("measurements.hall.area", area(15, 5, 25, 25));
  sketch.crowd("eastward", "area = " + area(2, 0, 21.5, 30) + R"(, count = 1900, route = ["aisle", "east"])");
  sketch.crowd("westward", "area = " + area(16, 0, 36, 30) +
                               R"(, count = 500, route = ["west"], steering = "social-force")");
  sketch.crowd("late", "area = " + area(38, 0, 42, 30) + ", arrivals = [{ from = 0, to = 6, count = 200 }]");
  return sketch;
}

std::uint64_t hash_of(const Sketch& sketch, int threads = 1, int vector_width = 0) {
  Simulation simulation(sketch.scene(), {BackendChoice::cpu, threads, vector_width});
  simulation.advance(1000);
  return simulation.summary().state_hash;
}

TEST_CASE("every thread count and vector width gives one state hash", "[determinism]") {
  Sketch sketch = busy_site();
  sketch.set("model.density_filter", GENERATE(true, false));
  const std::uint64_t expected = hash_of(sketch);
  for (const int width : inspect_machine().vector_widths) {
    CAPTURE(width);
    CHECK(hash_of(sketch, 1, width) == expected);
    CHECK(hash_of(sketch, 2, width) == expected);
  }
}

TEST_CASE("looking at a run, or cutting it into calls, changes nothing", "[determinism]") {
  CHECK(watch(busy_site(), [](const Agent&, double) {}, 7).summary().state_hash == hash_of(busy_site()));
}

TEST_CASE("another seed gives another run", "[determinism]") {
  CHECK(hash_of(busy_site().set("simulation.seed", 2)) != hash_of(busy_site()));
}

TEST_CASE("a scene in survey coordinates gives the same run", "[determinism]") {
  const std::string steering = EACH_STEERING();
  CHECK(hash_of(busy_site({500000, 5700000}).steering(steering)) == hash_of(busy_site().steering(steering)));
}

}  // namespace
}  // namespace crowdtide::testing
