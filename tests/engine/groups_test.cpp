#include "engine/checkpoint.h"
#include "engine/watch.h"
#include "scene/population.h"

namespace crowdtide::testing {
namespace {

Sketch tour_hall() {
  Sketch sketch(box(0, 0, 30, 12), {box(14.9, 0, 15.1, 2), box(14.9, 4, 15.1, 8), box(14.9, 10, 15.1, 12)});
  sketch.set("gates.south.line", line({15, 2}, {15, 4})).set("gates.north.line", line({15, 8}, {15, 10}));
  return sketch.duration(70).set("groups.tour", "{ leader = [4, 3], followers = 8 }");
}

void check_gathered_at(const Simulation& simulation, Point goal) {
  const std::vector<Agent> agents = simulation.agents();
  CHECK(glm::distance(agents.front().position, goal) < 0.5);
  for (const Agent& agent : agents) {
    CHECK(glm::distance(agent.position, goal) < 5.5);
  }
}

TEST_CASE("a group goes where it is sent, and back through its own followers", "[groups]") {
  Simulation simulation = start(tour_hall());
  for (const Point goal : {Point(26, 3), Point(4, 3)}) {
    simulation.apply(SendGroup{0, goal});
    CHECK(glm::distance(simulation.groups().front().path.back(), goal) < 1e-4);
    simulation.advance(16 * 35);
    CHECK(simulation.summary().errands.back().outcome == Outcome::arrived);
    check_gathered_at(simulation, goal);
    const Region region{{simulation.groups().front().region, {}}};
    for (const Agent& agent : simulation.agents()) {
      CHECK(contains(region, agent.position));
    }
  }
}

TEST_CASE("a gate that closes on the way makes a group plan again, or stop", "[groups]") {
  Simulation simulation = start(tour_hall());
  simulation.apply(SendGroup{0, {26, 3}});
  simulation.advance(16 * 3);
  simulation.apply(SetGate{0, true});
  SECTION("with another way") {
    simulation.advance(16 * 50);
    CHECK(simulation.summary().errands.back().replans >= 1);
    check_gathered_at(simulation, {26, 3});
  }
  SECTION("with none") {
    simulation.apply(SetGate{1, true});
    simulation.advance(16 * 30);
    CHECK(simulation.summary().errands.back().outcome == Outcome::walls);
    CHECK(simulation.agents().front().position.x < 10);
  }
}

TEST_CASE("a run with groups goes on from a checkpoint to the same bits", "[groups]") {
  Sketch sketch = tour_hall();
  sketch.set("groups.other", "{ leader = [26, 9], followers = 4, goals = [{ at = 9, point = [4, 9] }] }");
  Simulation original = start(sketch);
  original.apply(SendGroup{0, {26, 3}});
  original.advance(101);
  Simulation copy = start(sketch);
  copy.restore(original.checkpoint());
  for (Simulation* simulation : {&original, &copy}) {
    simulation->apply(SendGroup{0, {20, 10}});
    simulation->advance(400);
  }
  CHECK(copy.summary().state_hash == original.summary().state_hash);
  CHECK(copy.summary().errands.size() == 3);
  CHECK(copy.summary().errands.front().outcome == Outcome::replaced);
}

TEST_CASE("social groups are drawn by their shares, start together and stay so", "[groups]") {
  const std::string people = GENERATE("count = 200", "arrivals = [{ from = 0, to = 20, count = 200 }]");
  const std::string shares = "social_groups = { 2 = 0.3, 4 = 0.2, 6 = 0.12 }";
  Sketch sketch(box(0, 0, 90, 30));
  sketch.exit("east", box(89, 0, 90, 30)).set("model.density_filter", GENERATE(true, false));
  sketch.crowd("all", fmt::format("area = {}, {}, {}", box(0, 0, 15, 30), people, shares));
  Simulation simulation = start(sketch);
  simulation.advance(16 * 40);
  const std::vector<Agent> agents = simulation.agents();
  std::map<int, Point> places;
  std::ranges::for_each(agents, [&](const Agent& agent) { places[agent.id] = agent.position; });

  std::array<int, 7> members{};
  int together = 0;
  for (const auto [first, size] : simulation.population().parties) {
    members.at(size) += size;
    for (int id = first; id < first + size; ++id) {
      together += glm::distance(places[id], places[first]) < 3.5 ? 1 : 0;
    }
  }
  CHECK(members == std::array{0, 0, 60, 0, 40, 0, 24});
  CHECK(together >= 118);
}

}  // namespace
}  // namespace crowdtide::testing
