#include "engine/density/density_grid.h"

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

/// Two floors and a stair, with a thin fence, a closed gate and people on the move.
Sketch fenced_storeys() {
  Sketch sketch(box(0, 0, 20, 10), {line({3, 3.1}, {12, 4.3})});
  sketch.exit("east", box(19, 0, 20, 10)).set("exits.east.level", "\"ground\"").duration(20);
  sketch.set("gates.door",
             fmt::format("{{level = \"ground\", line = {}, closed = [[0, 90]]}}", line({14, 0}, {14, 10})));
  sketch.set("levels.upper", fmt::format("{{height = 3, walkable = {}}}", box(-14, 4, -6, 10)));
  sketch.set("stairs.flight", fmt::format(R"({{from = "ground", to = "upper", bottom = {}, top = {}}})",
                                          line({0, 6}, {0, 8}), line({-6, 6}, {-6, 8})));
  sketch.crowd("below", "level = \"ground\", count = 150, area = " + box(1, 0, 13, 10));
  sketch.crowd("above", "level = \"upper\", count = 80, area = " + box(-14, 4, -6, 10));
  return sketch;
}

TEST_CASE("figures alone give the density map of the simulation that they come from", "[density_map]") {
  Simulation simulation = start(fenced_storeys());
  simulation.advance(GENERATE(0, 16 * 15));
  const DensityGrid grid(simulation.scene(), simulation.barriers());
  const std::vector<float> live = simulation.density_map();
  CHECK(std::ranges::max(live) > 1.5f);
  CHECK_THAT(grid.map_of(simulation.figures()), Catch::Approx(live).margin(0.01));
}

TEST_CASE("asking for the density map changes nothing in a run", "[density_map]") {
  Simulation watched = start(fenced_storeys());
  for (; !watched.finished(); watched.advance(3)) {
    REQUIRE_FALSE(watched.density_map().empty());
  }
  const Summary expected = run(fenced_storeys()).summary();
  CHECK(watched.summary().state_hash == expected.state_hash);
  CHECK(watched.summary().risk == expected.risk);
}

}  // namespace
}  // namespace crowdtide::testing
