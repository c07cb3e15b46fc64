#pragma once

#include <functional>

#include "engine/simulation.h"
#include "recording/run_writer.h"

namespace crowdtide {

/// Runs a simulation to its end and returns the summary.
///
/// With a `writer`, the simulation must be at its start, and the run file is complete on return.
/// `on_progress` is called about once a simulated second, or once a frame if that is sooner.
Summary drive(Simulation& simulation, RunWriter* writer = nullptr,
              const std::function<void(const Simulation&)>& on_progress = {});

}  // namespace crowdtide
