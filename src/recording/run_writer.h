#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "engine/results.h"
#include "recording/worker.h"
#include "scene/scene.h"

namespace crowdtide {

/// Writes a run file in the background, a chunk to a transaction, so that a run that never finishes
/// can still be read. A failure to write is thrown by a later call, and by `finish` at the latest.
class RunWriter {
 public:
  /// Replaces `file`, and stores the scene and its people at once.
  RunWriter(const std::filesystem::path& file, const Scene& scene);
  ~RunWriter();

  /// The next frame, in order of id. The first is at time 0.
  void add_frame(std::vector<Agent> agents);
  /// A live change, once the simulation has accepted it and before the next frame.
  void add_edit(const Edit& edit);
  /// Takes every sample so far, as `Simulation::samples` gives them, and stores the new ones.
  void update_samples(std::span<const Sample> samples);
  /// The map of a window that has ended. `cells` is asked only once.
  void add_map(RiskMap map, const std::function<std::vector<MapCell>()>& cells);
  /// Stores the summary, which marks the run as complete, and waits until all is in the file.
  void finish(const Summary& summary);

 private:
  class Tables;

  std::size_t samples_taken_ = 0;
  bool has_map_cells_ = false;
  std::unique_ptr<Tables> tables_;  ///< Touched only by the worker, which is destroyed first.
  Worker worker_;
};

}  // namespace crowdtide
