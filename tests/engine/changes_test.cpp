#include <limits>

#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

/// A hall from (0, 0) to (20, 10) with a gate across it, and ten people on their way east.
Sketch hall() {
  Sketch sketch(box(0, 0, 20, 10));
  sketch.exit("east", box(19, 0, 20, 10)).set("gates.middle.line", line({10, 0}, {10, 10}));
  return sketch.crowd("all", box(1, 1, 4, 9), 10, "east");
}

double farthest_east(const Simulation& simulation) {
  return std::ranges::max(simulation.agents(), {}, [](const Agent& agent) { return agent.position.x; })
      .position.x;
}

TEST_CASE("a gate or a barrier put up by hand holds people until it is taken down", "[changes]") {
  const auto [up, down] = GENERATE(table<Change, Change>(
      {{SetGate{0, true}, SetGate{0, std::nullopt}}, {AddBarrier{{{10, -1}, {10, 11}}}, ClearBarriers{}}}));
  Simulation simulation = start(hall());
  simulation.advance(5);
  simulation.apply(up);
  simulation.advance(320);
  CHECK(simulation.agents().size() == 10);
  CHECK(farthest_east(simulation) == Approx(9.7).margin(0.25));
  simulation.apply(down);
  simulation.advance(640);
  check_everyone_left(simulation);
}

TEST_CASE("added people step in round the point, even after everyone has left", "[changes]") {
  Simulation simulation = start(hall());
  simulation.advance(GENERATE(7, 1000));
  simulation.apply(AddPeople{0, {12, 0.5}, 25});
  simulation.advance(3);
  int added = 0;
  for (const Agent& agent : simulation.agents()) {
    added +=
        agent.id >= 10 && glm::distance(agent.position, {12, 0.5}) < 3.5 && agent.position.y > 0.15 ? 1 : 0;
  }
  CHECK(added == 25);
  simulation.advance(1000);
  require_accounts(simulation);
  CHECK(simulation.summary().people.left == 35);
}

TEST_CASE("a steered person goes where they are told, and then takes up their route again", "[changes]") {
  Simulation simulation = start(hall().place("player", {{14, 1}}));
  simulation.apply(SteerPerson{10, {0, 0.5}});
  simulation.advance(64);
  CHECK(glm::distance(simulation.agents().back().position, {14, 1 + 4 * 0.65}) < 0.15);
  simulation.apply(SteerPerson{});
  simulation.advance(1000);
  check_everyone_left(simulation);
}

TEST_CASE("the same changes at the same steps repeat a run exactly", "[changes]") {
  Simulation first = start(hall());
  for (const Change& change : {Change(AddPeople{0, {6, 5}, 40}), Change(SteerPerson{3, {-1, 1}}),
                               Change(AddBarrier{{{8, 2}, {9, 8}}}), Change(SetGate{0, true})}) {
    first.advance(21);
    first.apply(change);
  }
  first.advance(50);

  Simulation second = start(hall());
  for (const Edit& edit : first.edits()) {
    second.advance(edit.step - second.step());
    second.apply(edit.change);
  }
  second.advance(first.step() - second.step());
  CHECK(second.summary().state_hash == first.summary().state_hash);
}

TEST_CASE("a change that makes no sense is refused, and leaves no trace", "[changes]") {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  const Change change =
      GENERATE(as<Change>(), SetGate{1, true}, AddBarrier{{{3, 3}, {3, 3}}}, AddBarrier{{{nan, 3}, {3, 3}}},
               AddPeople{0, {25, 5}, 3}, AddPeople{0, {5, 5}, 0}, AddPeople{2, {5, 5}, 3},
               SteerPerson{10, {1, 0}}, SteerPerson{1, {nan, 0}});
  Simulation simulation = start(hall());
  CHECK_THROWS_AS(simulation.apply(change), InputError);
  CHECK(simulation.edits().empty());
  simulation.advance(10000);
  CHECK(simulation.summary().state_hash == run(hall()).summary().state_hash);
}

TEST_CASE("figures show the agents", "[changes]") {
  Simulation simulation = start(hall().place("other", {{18, 5}, {8, 1}}, R"(steering = "social-force")"));
  simulation.advance(40);
  std::vector<Figure> figures = simulation.figures();
  std::ranges::sort(figures, {}, &Figure::id);
  const std::vector<Agent> agents = simulation.agents();
  REQUIRE(figures.size() == 11);
  for (std::size_t index = 0; index < figures.size(); ++index) {
    CHECK(figures[index].id == agents.at(index).id);
    CHECK(glm::distance(Point(figures[index].x, figures[index].y), agents.at(index).position) < 1e-5);
    CHECK(steering_names().at(figures[index].policy) ==
          simulation.scene().crowds.at(figures[index].crowd).steering);
  }
}

}  // namespace
}  // namespace crowdtide::testing
