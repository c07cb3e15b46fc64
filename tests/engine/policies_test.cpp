#include <numbers>
#include <set>

#include "engine/checkpoint.h"
#include "engine/machine.h"
#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

std::vector<std::string> nine_and_adaptive() {
  const std::vector<std::string_view> nine = selectable_policies();
  std::vector<std::string> names(nine.begin(), nine.end());
  names.emplace_back("adaptive");
  return names;
}

Sketch small_torus() {
  Sketch sketch(box(0, 0, 10, 10));
  return sketch.set("levels.ground.toric", true);
}

TEST_CASE("each policy gets 20 people across a circle", "[policies]") {
  const std::string steering = GENERATE(from_range(nine_and_adaptive()));
  CAPTURE(steering);
  Sketch sketch(box(-10, -10, 10, 10));
  sketch.steering(steering).duration(60).set("model.routing.congestion", 0);
  for (int person = 0; person < 20; ++person) {
    const Point place =
        8.0 * Point(std::cos(person * std::numbers::pi / 10), std::sin(person * std::numbers::pi / 10));
    sketch.exit(fmt::format("e{}", person),
                box(-place.x - 0.5, -place.y - 0.5, -place.x + 0.5, -place.y + 0.5));
    sketch.place(fmt::format("p{}", person), {place}, fmt::format("speed = 1.3, route = 'e{}'", person));
  }
  check_everyone_left(run(sketch));
}

TEST_CASE("each policy gets 50 people through a door", "[policies]") {
  const std::string steering = GENERATE(from_range(nine_and_adaptive()));
  CAPTURE(steering);
  Sketch sketch = hall_with_door(1.0);
  sketch.steering(steering).duration(120).set("simulation.seed", GENERATE(1, 2));
  check_everyone_left(run(sketch.crowd("all", box(-9, -4, -2, 4), 50, "east")));
}

TEST_CASE("a mixed crowd gives the same bits on every width and thread count", "[policies]") {
  Sketch sketch = hall_with_door(2.0);
  sketch.duration(6).set("model.adaptive.second_share", 0.25);
  for (int index = 0; const std::string& steering : nine_and_adaptive()) {
    sketch.crowd(steering, fmt::format("area = {}, count = 25, steering = '{}', route = '{}'",
                                       box(-10, -5, 10, 5), steering, index++ % 2 == 0 ? "east" : "west"));
  }
  const std::uint64_t expected = run(sketch).summary().state_hash;
  for (const int width : inspect_machine().vector_widths) {
    Simulation simulation(sketch.scene(), {BackendChoice::cpu, 2, width});
    simulation.advance(1000);
    CHECK(simulation.summary().state_hash == expected);
  }
}

TEST_CASE("ORCA is the same whether or not others steer in another way", "[policies]") {
  Sketch sketch = hall_with_door(1.0);
  sketch.duration(15).crowd("all", box(-9, -4, -2, 4), 50, "east");
  const std::uint64_t alone = run(sketch).summary().state_hash;
  sketch.crowd("nobody", fmt::format("area = {}, count = 0, steering = 'rvo'", box(1, 1, 2, 2)));
  CHECK(run(sketch).summary().state_hash == alone);
}

TEST_CASE("people meet across the edge of a torus as they do in its middle", "[torus]") {
  const auto meeting = [](double x) {
    Sketch sketch = small_torus();
    sketch.duration(4).place("east", {{std::fmod(x + 8, 10), 5}}, "speed = 1.3, direction = 0");
    sketch.place("west", {{x + 2, 5.125}}, "speed = 1.3, direction = 180");
    return run(sketch).agents();
  };
  const std::vector<Agent> middle = meeting(5);
  const std::vector<Agent> edge = meeting(0);
  CHECK(std::abs(middle[0].position.y - 5) > 0.05);
  for (const int id : {0, 1}) {
    CHECK(glm::length(shortest_way(edge[id].position + Point(5, 0) - middle[id].position, Point(10, 10))) <
          0.01);
  }
}

TEST_CASE("a torus keeps its people, and its density", "[torus]") {
  Sketch sketch = small_torus();
  sketch.duration(20).crowd("all",
                            fmt::format("area = {}, count = 100, direction = 'random'", box(0, 0, 10, 10)));
  const Simulation simulation = watch(
      sketch,
      [](const Agent& agent, double /*time*/) {
        REQUIRE(glm::max(glm::abs(agent.position - 5.0), 5.0) == Point(5.0));
      },
      16);
  CHECK(simulation.summary().people.present == 100);
  CHECK(simulation.summary().agent_steps == 100 * 20 * 16);
}

TEST_CASE("in a crossing people take its policy, and afterwards that of their stream", "[adaptive]") {
  Sketch sketch(box(-30, -30, 30, 30));
  sketch.steering("adaptive")
      .duration(45)
      .exit("east", box(29, -30, 30, 30))
      .exit("north", box(-30, 29, 29, 30));
  sketch.set("model.adaptive.map", "'paper'").set("model.adaptive.directions", "'wanted'");
  // The streams must keep their width, so that they cross in the middle alone.
  sketch.set("model.densesense.spread", 0).set("model.routing.swing", 0);
  for (const char* density : {"sparse", "medium"}) {
    for (const auto& [pattern, policy] : {std::pair("F0", "orca"), {"F10", "orca"}, {"F90", "rvo"}}) {
      sketch.set(fmt::format("model.adaptive.contexts.{}-{}.first.steering", pattern, density),
                 fmt::format("'{}'", policy));
    }
  }
  sketch.crowd("eastbound",
               fmt::format("area = {}, count = 60, speed = 1.3, route = 'east'", box(-28, -4, -12, 4)));
  sketch.crowd("northbound",
               fmt::format("area = {}, count = 60, speed = 1.3, route = 'north'", box(-4, -28, 4, -12)));
  std::set<int> switched;
  int strays = 0;
  watch(
      sketch,
      [&](const Agent& agent, double /*time*/) {
        const bool is_rvo = steering_names()[agent.policy] == "rvo";
        if (is_rvo && glm::length(agent.position) < 5) {
          switched.insert(agent.id);
        }
        strays += is_rvo && glm::length(agent.position) > 17 ? 1 : 0;
      },
      8);
  CHECK(switched.size() >= 100);
  CHECK(strays == 0);
}

TEST_CASE("the detector names a torus's density, and goes on from a checkpoint", "[adaptive]") {
  const auto [count, context] =
      GENERATE(std::pair(25, "BF0-sparse"), std::pair(50, "BF0-medium"), std::pair(100, "BF0-dense"));
  Sketch sketch = small_torus();
  sketch.steering("adaptive")
      .set("model.adaptive.directions", "'wanted'")
      .set("model.adaptive.second_share", 0.25);
  for (const int degrees : {30, 210}) {
    sketch.crowd(fmt::format("c{}", degrees),
                 fmt::format("area = {}, count = {}, direction = {}", box(0, 0, 10, 10), count, degrees));
  }
  Simulation original = start(sketch);
  original.advance(40);
  for (const Agent& agent : original.agents()) {
    REQUIRE(context_names().at(agent.context) == context);
  }
  Simulation copy = start(sketch);
  copy.restore(original.checkpoint());
  original.advance(60);
  copy.advance(60);
  CHECK(copy.summary().state_hash == original.summary().state_hash);
}

TEST_CASE("the second tactic goes to those who are held up", "[adaptive]") {
  Sketch sketch(box(0, 0, 60, 6), {box(9, 0, 9.2, 1.5)});
  sketch.steering("adaptive").set("model.adaptive.second_share", 0.3).set("model.adaptive.period", 1);
  sketch.set("model.density_filter", false).set("model.adaptive.directions", "'wanted'");
  sketch.set("model.adaptive.contexts.F0-sparse",
             "{ first.steering = 'orca', second.steering = 'social-force' }");
  // The first walks into a wall, while the others pass it.
  sketch.place("all", {{8.5, 0.7}, {2.5, 2.2}, {2.5, 3.2}, {3.5, 2.7}}, "speed = 1.3, direction = 0");
  Simulation simulation = start(sketch);
  simulation.advance(16 * 4 + 2);
  for (const Agent& agent : simulation.agents()) {
    CHECK(steering_names()[agent.policy] == (agent.id == 0 ? "social-force" : "orca"));
  }
}

}  // namespace
}  // namespace crowdtide::testing
