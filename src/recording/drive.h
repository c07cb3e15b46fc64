#pragma once

#include <functional>

#include "engine/simulation.h"
#include "recording/run_writer.h"

namespace crowdtide {

/// To the nearest whole number.
std::int64_t steps_per_second(const Scene& scene);

/// Runs a simulation to its end and returns the summary.
///
/// With a `writer`, the simulation must be at its start, and the run file is complete on return.
/// `on_progress` is called at every multiple of `steps_per_second`, at every frame, and at the end.
Summary drive(Simulation& simulation, RunWriter* writer = nullptr,
              const std::function<void(const Simulation&)>& on_progress = {});

}  // namespace crowdtide
