#include <cmath>
#include <numbers>

#include "engine/checkpoint.h"
#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

/// Newtons with which an urgent person leans. It is low enough that a file of people stays in line.
constexpr double leaning = 100.0;
/// In m/s². Walking on into somebody pushes them too, so this keeps that force small and bounded.
constexpr double feeble_acceleration = 0.1;
constexpr double body_mass = 80.0;
/// Newtons with which each person's feet drive them forwards.
constexpr double one_push = leaning + body_mass * feeble_acceleration;

/// The force at the head of a file. Each person's leaning falls in proportion to their squeeze, and is zero
/// at 1,000 N, so the force obeys dF/dn = one_push - leaning F / 1000.
double file_force(int people) {
  return 1000 * one_push / leaning * (1 - std::exp(-leaning * people / 1000));
}

/// Writes shapes that are turned about the origin.
struct Turned {
  double degrees = 0.0;

  [[nodiscard]] Point operator()(double x, double y) const {
    const Point east(std::cos(degrees * std::numbers::pi / 180), std::sin(degrees * std::numbers::pi / 180));
    return x * east + y * left_of(east);
  }
  [[nodiscard]] std::string box(double west, double south, double east, double north) const {
    std::vector<std::string> corners;
    for (const Point corner :
         {Point(west, south), {east, south}, {east, north}, {west, north}, {west, south}}) {
      const Point turned = (*this)(corner.x, corner.y);
      corners.push_back(fmt::format("{} {}", turned.x, turned.y));
    }
    return fmt::format("\"POLYGON (({}))\"", fmt::join(corners, ", "));
  }
};

/// A corridor from x = -12 to 12, with the gate "door" across it at x = 0 and an exit at each end.
Sketch gated_corridor(double width, const std::string& gate, Turned turned = {}) {
  Sketch sketch(turned.box(-12, 0, 12, width));
  sketch.duration(30).set("model.body.push", leaning).set("model.body.mass", body_mass);
  sketch.set("model.body.max_acceleration", feeble_acceleration);
  sketch.exit("east", turned.box(11, 0, 12, width)).exit("west", turned.box(-12, 0, -11, width));
  sketch.set("gates.door", fmt::format("{{line = {}, {}}}", line(turned(0, 0), turned(0, width)), gate));
  return sketch;
}

constexpr double file_width = 0.52;
constexpr const char* shut = "closed = [[0, 90]]";

/// Adds a single file of people who head for `exit`, from the other side of the gate.
void add_file(Sketch& sketch, const std::string& exit, int people, double urgency = 1.0, Turned turned = {}) {
  std::vector<Point> places(people);
  for (int index = 0; index < people; ++index) {
    places[index] = turned((exit == "east" ? -1 : 1) * (0.3 + 0.5 * index), file_width / 2);
  }
  sketch.place("to-" + exit, places,
               fmt::format("radius = 0.25, speed = 1.3, urgency = {}, route = [\"{}\"]", urgency, exit));
}

Sketch file_at_gate(int people, const std::string& gate = shut, Turned turned = {}) {
  Sketch sketch = gated_corridor(file_width, gate, turned);
  add_file(sketch, "east", people, 1.0, turned);
  return sketch;
}

/// The peak of the last window, by when the people have come to rest. Scope 0 is the whole site.
Peak settled_peak(const Simulation& simulation, int scope = 0) {
  return simulation.samples().back().risk.peaks.at(scope)[PeakKind::peak_barrier_load];
}

TEST_CASE("a single file puts the sum of its pushes on a closed gate", "[barrier_load]") {
  const int people = GENERATE(3, 6);
  const double time_step = GENERATE(0.0625, 0.025);
  CAPTURE(people, time_step);
  const Simulation simulation = run(file_at_gate(people).set("simulation.time_step", time_step));
  const Peak peak = settled_peak(simulation);
  CHECK(peak.value == Approx(file_force(people)).epsilon(0.15));
  CHECK(peak.time == Approx(20));
  CHECK(glm::distance(peak.position + simulation.scene().origin, Point(0, file_width / 2)) < 0.3);
}

TEST_CASE("a metered gate bears the file that it holds back", "[barrier_load]") {
  // The first person passes on the credit that the gate starts with.
  const Simulation simulation = run(file_at_gate(7, "per_minute = 0.5"));
  const auto has_passed = [&](const Agent& agent) {
    return agent.position.x + simulation.scene().origin.x > 0;
  };
  REQUIRE(std::ranges::count_if(simulation.agents(), has_passed) + simulation.summary().people.left == 1);
  CHECK(settled_peak(simulation).value == Approx(file_force(6)).epsilon(0.15));
}

TEST_CASE("a calm person alone puts no load on a gate", "[barrier_load]") {
  Sketch sketch = gated_corridor(file_width, shut);
  add_file(sketch, "east", 1, 0.0);
  const Simulation simulation = run(sketch);
  CHECK(simulation.summary().risk->site.peaks[PeakKind::peak_barrier_load] == Peak());
  CHECK(simulation.barrier_loads().empty());
}

TEST_CASE("the two faces of a gate are not added, and each counts in its own area", "[barrier_load]") {
  Sketch sketch = file_at_gate(6);
  add_file(sketch, "west", 3);
  sketch.set("measurements.before.area", box(-5, 0, 0, 1)).set("measurements.behind.area", box(0, 0, 5, 1));
  sketch.set("measurements.far.area", box(8, 0, 10, 1));
  const Simulation simulation = run(sketch);
  CHECK(settled_peak(simulation).value == Approx(file_force(6)).epsilon(0.15));
  CHECK(settled_peak(simulation, 1) == settled_peak(simulation));
  CHECK(settled_peak(simulation, 2).value == Approx(file_force(3)).epsilon(0.15));
  CHECK(settled_peak(simulation, 3) == Peak());
}

/// The force on the gate of a `gated_corridor` at the last sample, in newtons: its load times its length.
double force_on_gate(const Simulation& simulation, Turned turned) {
  double force = 0.0;
  for (const LoadedStretch& stretch : simulation.barrier_loads()) {
    force += glm::dot(left_of(heading(stretch.face)), turned(-1, 0)) > 0.9
                 ? stretch.load * length(stretch.face)
                 : 0;
  }
  return force;
}

TEST_CASE("a turned copy bears the same load", "[barrier_load]") {
  const Turned turned{GENERATE(17.0, 45.0, 120.0)};
  CAPTURE(turned.degrees);
  CHECK(settled_peak(run(file_at_gate(6, shut, turned))).value ==
        Approx(settled_peak(run(file_at_gate(6))).value).epsilon(0.15));
}

TEST_CASE("a wide gate bears the pushes of the whole crowd, however it is turned", "[barrier_load]") {
  const Turned turned{GENERATE(0.0, 30.0, 45.0)};
  CAPTURE(turned.degrees);
  constexpr int width = 6;
  constexpr int abreast = 12;
  constexpr int rows = 5;
  std::vector<Point> places;
  for (int row = 0; row < rows; ++row) {
    for (int file = 0; file < abreast; ++file) {
      places.push_back(turned(-0.3 - 0.5 * row, 0.25 + 0.5 * file));
    }
  }
  Sketch sketch = gated_corridor(width, shut, turned);
  const Simulation simulation =
      run(sketch.place("all", places, "radius = 0.24, urgency = 1, route = [\"east\"]"));
  // The side walls have no friction, so the gate alone balances the pushes.
  const double all_pushes = abreast * file_force(rows);
  CHECK(force_on_gate(simulation, turned) == Approx(all_pushes).epsilon(0.15));
  CHECK(settled_peak(simulation).value == Approx(all_pushes / width).epsilon(0.25));
}

TEST_CASE("a gate that opens keeps its load for the rest of the window", "[barrier_load]") {
  Simulation simulation = start(file_at_gate(6, "closed = [[0, 15.5]]"));
  simulation.advance(16 * 20);
  CHECK(settled_peak(simulation).value == Approx(file_force(6)).epsilon(0.2));
  CHECK(force_on_gate(simulation, {}) == 0);
  CHECK(std::ranges::max(*simulation.risk_map().barrier_loads, {}, &LoadedStretch::load).load ==
        settled_peak(simulation).value);
  simulation.advance(16 * 10);
  CHECK(settled_peak(simulation).value < one_push);
}

TEST_CASE("a barrier that is put up during a run bears its load", "[barrier_load]") {
  Simulation simulation = start(file_at_gate(6, "closed = []"));
  const Point origin = simulation.scene().origin;
  simulation.apply(AddBarrier{.line = {Point(0.1, 0) - origin, Point(0.1, file_width) - origin}});
  simulation.advance(16 * 30);
  CHECK(settled_peak(simulation).value == Approx(file_force(6)).epsilon(0.15));
  CHECK(settled_peak(simulation).position.x + origin.x == Approx(0.1).margin(0.001));
}

TEST_CASE("the load is the same on any threads and lanes, and after a restore at any step",
          "[barrier_load]") {
  Sketch sketch = gated_corridor(6, "closed = [[0, 15.5], [17.25, 90]], per_minute = 30");
  sketch.crowd("all", "area = " + box(-5, 0, 0, 6) + ", count = 110, urgency = 1, route = [\"east\"]");
  const Simulation expected = run(sketch);
  REQUIRE(settled_peak(expected).value > one_push);

  const EngineOptions options{BackendChoice::cpu, 2, 4};
  Simulation simulation(sketch.scene(), options);
  // 23 shares no factor with the steps of a sample, so the stops fall in every phase.
  for (; !simulation.finished(); simulation.advance(23)) {
    const Checkpoint checkpoint = simulation.checkpoint();
    simulation = Simulation(sketch.scene(), options);
    simulation.restore(checkpoint);
  }
  CHECK(std::ranges::equal(simulation.samples(), expected.samples(), {}, &Sample::risk, &Sample::risk));
}

TEST_CASE("a checkpoint without barrier loads goes on", "[barrier_load]") {
  Simulation straight = start(file_at_gate(6));
  straight.advance(16 * 12);
  Checkpoint old = straight.checkpoint();
  REQUIRE(old.parts.erase("barrier loads") == 1);
  Simulation resumed = start(file_at_gate(6));
  resumed.restore(old);
  straight.advance(16 * 18);
  resumed.advance(16 * 18);
  CHECK(settled_peak(resumed) == settled_peak(straight));
}

}  // namespace
}  // namespace crowdtide::testing
