#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "engine/simulation.h"
#include "recording/run_writer.h"

namespace crowdtide {

/// To the nearest whole number.
std::int64_t steps_per_second(const Scene& scene);

/// What a user did to a run, so that it can be done again.
struct Script {
  std::vector<Edit> edits;                                            ///< In order of step.
  std::int64_t last_step = std::numeric_limits<std::int64_t>::max();  ///< Where they stopped it.
};

/// Stores the new samples, and a frame or a map if one is due. Call it once at each step with a frame or a
/// sample.
void record(const Simulation& simulation, RunWriter& writer);

/// Runs a simulation to its end and returns the summary.
///
/// With a `writer`, the simulation must be at its start, and the run file is complete on return.
/// `on_progress` is called at every multiple of `steps_per_second`, at every frame, and at the end.
Summary drive(Simulation& simulation, RunWriter* writer = nullptr,
              const std::function<void(const Simulation&)>& on_progress = {}, const Script& script = {});

}  // namespace crowdtide
