#pragma once

#include <catch2/catch.hpp>
#include <functional>

#include "engine/simulation.h"
#include "support/sketch.h"

/// Runs the rest of a test once for each steering model.
#define EACH_STEERING() GENERATE(as<std::string>(), "orca", "social-force")

namespace crowdtide::testing {

inline Simulation start(const Sketch& sketch) {
  return Simulation(sketch.scene(), {BackendChoice::cpu, 1, 0});
}

/// Every sample must account for every person.
inline void require_accounts(const Simulation& simulation) {
  const bool balanced = std::ranges::all_of(simulation.samples(), [](const Sample& sample) {
    return sample.people.requested == sample.people.waiting + sample.people.present + sample.people.left;
  });
  REQUIRE(balanced);
  REQUIRE(std::cmp_equal(simulation.agents().size(), simulation.summary().people.present));
}

/// Runs to the end, and shows each agent, in the user's coordinates, to `observe` every `period` steps.
inline Simulation watch(const Sketch& sketch, const std::function<void(const Agent&, double time)>& observe,
                        int period = 1) {
  Simulation simulation = start(sketch);
  while (!simulation.finished()) {
    simulation.advance(period);
    for (Agent agent : simulation.agents()) {
      agent.position += simulation.scene().origin;
      observe(agent, simulation.time());
    }
  }
  require_accounts(simulation);
  return simulation;
}

inline Simulation run(const Sketch& sketch) {
  return watch(sketch, [](const Agent&, double) {}, 1 << 30);
}

inline void check_everyone_left(const Simulation& simulation) {
  const Summary summary = simulation.summary();
  CHECK(summary.people.left == summary.people.requested);
}

/// A hall from (-12, -5) to (12, 5) with exits "east" and "west", and a wall with a door across the middle.
inline Sketch hall_with_door(double width, double thickness = 0.2) {
  Sketch sketch(box(-12, -5, 12, 5), {box(-thickness / 2, width / 2, thickness / 2, 5),
                                      box(-thickness / 2, -5, thickness / 2, -width / 2)});
  sketch.exit("east", box(11, -5, 12, 5)).exit("west", box(-12, -5, -11, 5));
  return sketch;
}

/// A wall across x = 10 with the doors "south" and "north", each with a counting line just beyond it.
inline Sketch two_doors() {
  Sketch sketch(box(0, 0, 20, 16), {box(10, 0, 10.2, 2), box(10, 4, 10.2, 12), box(10, 14, 10.2, 16)});
  sketch.exit("east", box(19, 0, 20, 4));
  sketch.set("gates.south.line", line({10.1, 2}, {10.1, 4}))
      .set("gates.north.line", line({10.1, 12}, {10.1, 14}));
  sketch.set("measurements.south.line", line({10.1, 2}, {10.1, 4}));
  sketch.set("measurements.north.line", line({10.1, 12}, {10.1, 14}));
  return sketch;
}

}  // namespace crowdtide::testing
