#include "engine/watch.h"

namespace crowdtide::testing {
namespace {

/// A corridor that ends at a closed gate, with 60 people before it and 120 behind those.
Sketch dead_end(const std::string& front_urgency, const std::string& back_urgency, double seconds = 60) {
  Sketch sketch(box(0, 0, 22, 3));
  sketch.duration(seconds).exit("east", box(21, 0, 22, 3)).set("measurements.front.area", box(18, 0, 20, 3));
  sketch.set("gates.door.line", line({20, 0}, {20, 3})).set("gates.door.closed", "[[0, 90]]");
  sketch.crowd("front", "area = " + box(15, 0, 20, 3) + ", count = 60, urgency = " + front_urgency);
  sketch.crowd("back", "area = " + box(4, 0, 15, 3) + ", count = 120, urgency = " + back_urgency);
  return sketch;
}

/// The mean squeeze, in newtons, on those of the first crowd who are within 1 m of the gate.
double squeeze_at_gate(const Simulation& simulation) {
  double sum = 0.0;
  int people = 0;
  for (const Agent& agent : simulation.agents()) {
    if (agent.position.x > 19 && agent.crowd == 0) {
      sum += agent.load / 2;
      ++people;
    }
  }
  return sum / people;
}

double density_at_gate(const Simulation& simulation, int second) {
  return simulation.samples().at(second).readings.front().density;
}

TEST_CASE("an urgent crowd packs to a crush, and no further", "[urgency]") {
  const Simulation calm = run(dead_end("0", "0"));
  CHECK(density_at_gate(calm, 60) < 5.5);
  CHECK(squeeze_at_gate(calm) < 20);

  const Simulation urgent = run(dead_end("1", "1"));
  CHECK(density_at_gate(urgent, 60) > 8);
  CHECK(urgent.summary().peak_density < 12);
  // More than anybody pushes with, so the pushes have added up.
  CHECK(squeeze_at_gate(urgent) > 2 * urgent.scene().model.body.push);
}

TEST_CASE("a push passes through calm people to the front", "[urgency]") {
  CHECK(squeeze_at_gate(run(dead_end("0", "1", 85).set("model.body.push", 300))) > 200);
}

TEST_CASE("urgency follows its timetable, and a crush eases when it ends", "[urgency]") {
  const std::string timetable = "[{ from = 20, level = 1 }, { from = 50, level = 0 }]";
  Sketch sketch = dead_end(timetable, timetable);
  const Simulation simulation = run(sketch);
  CHECK(density_at_gate(simulation, 20) == density_at_gate(run(dead_end("0", "0")), 20));
  CHECK(density_at_gate(simulation, 50) > 8);
  CHECK(density_at_gate(simulation, 60) < density_at_gate(simulation, 50) - 0.5);
}

TEST_CASE("nobody leans in a queue area", "[urgency]") {
  Sketch sketch = dead_end("1", "1");
  const double pushed = squeeze_at_gate(run(sketch));
  Sketch feeble = sketch;
  const double without_leaning = squeeze_at_gate(run(feeble.set("model.body.push", 0)));
  CHECK(without_leaning < 0.7 * pushed);
  CHECK(squeeze_at_gate(run(sketch.set("queues.all.area", box(0, 0, 21, 3)))) == without_leaning);
}

TEST_CASE("waiting makes people urgent only if the scene says so", "[urgency]") {
  const Simulation simulation = run(dead_end("0, urgent_after = 40", "0, urgent_after = \"40s\""));
  CHECK(density_at_gate(simulation, 4) < 5.5);
  CHECK(density_at_gate(simulation, 60) ==
        Approx(density_at_gate(run(dead_end("1", "1")), 60)).epsilon(0.15));
  CHECK_FALSE(dead_end("0, urgent_after = 'never'", "0").scene().crowds.front().urgent_after);
  CHECK_THROWS_WITH(dead_end("0, urgent_after = 0", "0").scene(),
                    Catch::Contains("crowds.front.urgent_after"));
}

TEST_CASE("urgency makes nobody walk faster", "[urgency]") {
  const auto time_taken = [](const std::string& keys) {
    Sketch sketch(box(0, 0, 20, 4));
    return run(sketch.exit("east", box(19, 0, 20, 4)).place("one", {{1, 2}}, keys)).summary().last_exit_time;
  };
  CHECK(time_taken("speed = 1.3, urgency = 1") == time_taken("speed = 1.3"));
}

TEST_CASE("a faulty urgency is named", "[urgency]") {
  CHECK_THROWS_WITH(dead_end("2", "0").scene(), Catch::Contains("crowds.front.urgency"));
  CHECK_THROWS_WITH(dead_end("[{ from = 9, level = 1 }, { from = 3, level = 0 }]", "0").scene(),
                    Catch::Contains("no later than the one before"));
}

}  // namespace
}  // namespace crowdtide::testing
