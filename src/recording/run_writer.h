#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/results.h"
#include "recording/checkpointer.h"
#include "recording/script.h"
#include "recording/worker.h"
#include "scene/scene.h"

namespace crowdtide {

/// Writes a run file in the background, a chunk to a transaction, so that a run that never finishes
/// can still be read. A failure to write is thrown by a later call, and by `finish` at the latest.
class RunWriter {
 public:
  /// Replaces `file`, and stores the scene and its people at once.
  RunWriter(const std::filesystem::path& file, const Scene& scene);
  /// Goes on with `file` from the step of a simulation that was restored from it, and drops all that it
  /// holds of later steps. At step 0 it replaces the file. Stores the whole script at once, so that a run
  /// which is killed still knows what was to come. Throws InputError if somebody else is writing the file.
  RunWriter(const std::filesystem::path& file, const Simulation& simulation, const Script& script);
  ~RunWriter();

  /// The next frame, in order of id. The first is at time 0.
  void add_frame(std::vector<Agent> agents);
  /// A live change, once the simulation has accepted it and before the next frame.
  void add_edit(const Edit& edit);
  /// Likewise, once the simulation has branched.
  void add_branch(const Simulation& simulation);
  /// Takes every sample so far, as `Simulation::samples` gives them, and stores the new ones.
  void update_samples(std::span<const Sample> samples);
  /// The map of a window that has ended. `cells` is asked only once.
  void add_map(RiskMap map, const std::function<std::vector<MapCell>()>& cells);
  /// Takes or stores a checkpoint if that is due. The step's frame and samples come first, and its changes
  /// after.
  void update_checkpoints(const Simulation& simulation);
  /// The next step at which a frame is due, or something to do with a checkpoint.
  [[nodiscard]] std::int64_t next_step(const Simulation& simulation) const;
  [[nodiscard]] std::int64_t frames_taken() const { return frames_taken_; }
  /// Stores a checkpoint of this step, and waits until all is in the file. The simulation is left ahead of
  /// it.
  void suspend(Simulation& simulation);
  /// Stores the summary, which marks the run as complete, and waits until all is in the file.
  void finish(const Summary& summary);

 private:
  class Tables;

  std::int64_t frames_taken_ = 0;
  std::size_t samples_taken_ = 0;
  bool has_map_cells_ = false;
  Checkpointer checkpointer_;
  std::unique_ptr<Tables> tables_;  ///< Touched only by the worker, which is destroyed first.
  Worker worker_;
};

/// Deletes a run file, if it exists, with its journal. Throws InputError if somebody is writing it.
void remove_run(const std::filesystem::path& file);

}  // namespace crowdtide
