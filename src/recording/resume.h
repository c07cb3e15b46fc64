#pragma once

// Going on with a recorded run:
//
//     RunReader run("gates.crowdtide");
//     const Script script = onward_script(run);  // or branch_script(...)
//     Simulation simulation = restart(run, last_step(run), [](Scene scene) { return Simulation(scene); });
//     RunWriter writer(run.file(), simulation, script);  // after copy_run(...) for a branch
//     drive(simulation, &writer, {}, script);

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

#include "recording/drive.h"
#include "recording/run_reader.h"
#include "scene/load.h"

namespace crowdtide {

/// Whether the run got to its duration or emptied, and was not just stopped by its user.
bool has_ended(const RunReader& run);
/// The last step that the file knows of.
std::int64_t last_step(const RunReader& run);

/// The run's script, without an end.
Script onward_script(const RunReader& run);
/// The same, less any branches after `step`. Live changes stay, up to the first of those.
Script script_until(const RunReader& run, std::int64_t step);

/// A run's scene as if `changes` had been given when it was loaded: their variant, if any, takes the place of
/// its own, and their overrides follow its own. Throws InputError.
Scene amend_scene(const Scene& scene, const SceneOptions& changes);

using MakeSimulation = std::function<Simulation(Scene)>;

/// A simulation of the run, at its last checkpoint at or before `step`.
///
/// If that is missing or will not do, the reason goes to `notify`, and the whole run is repeated to see
/// whether this program gives what the file holds. If so, the simulation is at step 0. If not, this throws
/// InputError.
Simulation restart(RunReader& run, std::int64_t step, const MakeSimulation& make,
                   const std::function<void(const std::string&)>& notify = {},
                   const OnProgress& on_progress = {});

/// Whether this program goes on from the run's last checkpoint as the one that wrote it did. True for a run
/// that has none.
bool witnesses_agree(const RunReader& run, const MakeSimulation& make);

/// Makes `file` a run that has got as far as `simulation`, which `restart` gave, and will follow `script`.
/// A failure leaves `file` as it was.
void copy_run(const RunReader& run, const std::filesystem::path& file, const Simulation& simulation,
              const Script& script);

}  // namespace crowdtide
