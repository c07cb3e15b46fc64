#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/results.h"
#include "recording/checkpoint_table.h"
#include "recording/chunk.h"
#include "recording/database.h"
#include "recording/script.h"
#include "scene/scene.h"

namespace crowdtide {

/// What never changes about a person in a run.
struct RecordedPerson {
  int crowd = 0;        ///< Index into `Scene::crowds`.
  double radius = 0.0;  ///< Metres.
  double speed = 0.0;   ///< Free speed, m/s.
  double due = 0.0;     ///< Seconds; 0 for those placed at the start, infinite if a branch called them off.
};

/// One person in one frame.
struct RecordedAgent {
  std::int32_t id = 0;
  Point position{};     ///< Local metres, to the millimetre.
  double load = 0.0;    ///< Newtons.
  int level = 0;        ///< Index into `Scene::levels`.
  double height = 0.0;  ///< Height of the feet in metres, to the centimetre.
  int policy = -1;      ///< Index into `steering_names()`; negative if the run records no policies.
};
using Sighting [[deprecated("Use RecordedAgent")]] = RecordedAgent;

/// Whether a file begins as run files do, and so cannot be a scene.
bool looks_like_run(const std::filesystem::path& file);

/// Reads a run file, finished or not. Throws InputError if it is missing, not a run, too new or damaged.
class RunReader {
 public:
  explicit RunReader(const std::filesystem::path& file);

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// The run's scene. After branches it is the last scene, with the timetables of gates and obstacles
  /// rewritten to match what happened over the whole run.
  [[nodiscard]] const Scene& scene() const { return scene_; }
  /// The scene that the run began with.
  [[nodiscard]] const Scene& first_scene() const { return first_scene_ ? *first_scene_ : scene_; }
  [[nodiscard]] const std::vector<Branch>& branches() const { return branches_; }
  /// Everyone in the run, indexed by id.
  [[nodiscard]] const std::vector<RecordedPerson>& people() const { return people_; }
  [[nodiscard]] std::vector<Sample> samples() const;
  /// The changes that were made while it ran, in order.
  [[nodiscard]] std::vector<Edit> edits() const;
  /// The edits and branches that reproduce the run from its first scene.
  [[nodiscard]] Script script() const;
  /// None if the run did not finish.
  [[nodiscard]] std::optional<Summary> summary() const;

  /// The location of each value in a `RiskMap`. Empty if the file has no map.
  [[nodiscard]] std::vector<MapCell> map_cells() const;
  /// Calls `visit` with the risk map of each window, in order of time.
  void visit_maps(const std::function<void(const RiskMap&)>& visit) const;
  /// The greatest loads on walls and gates in the window that holds a time, in seconds. A window holds its
  /// end and not its start. None if they were not recorded.
  [[nodiscard]] std::optional<std::vector<LoadedStretch>> barrier_loads(double time) const;

  /// The last checkpoint at or before `step`, if there is one. Throws UnfitCheckpoint if it is damaged.
  [[nodiscard]] std::optional<StoredCheckpoint> checkpoint(std::int64_t step) const;
  /// 0 if there is no checkpoint.
  [[nodiscard]] std::int64_t last_checkpoint_step() const;
  void copy_to(const std::filesystem::path& file) const;
  /// Whether damage to the file would be noticed. It would not in a file from before there were checksums, or
  /// in one that another program has written to.
  [[nodiscard]] bool has_checksums() const;

  /// The frames that the file held when it was opened.
  [[nodiscard]] std::int64_t frame_count() const { return frame_count_; }
  /// The simulated time of a frame, in seconds.
  [[nodiscard]] double frame_time(std::int64_t index) const;
  /// Everyone on the floor, in order of id. Any frame costs at most the decoding of one chunk.
  [[nodiscard]] std::vector<RecordedAgent> frame(std::int64_t index);

 private:
  struct StoredChannel {
    std::string name;
    double quantum = 1.0;
    int differences = 0;
  };

  struct LoadedChunk {
    std::int64_t first_frame = 0;
    int frames = 0;
    Chunk chunk;

    [[nodiscard]] bool holds(std::int64_t index) const {
      return index >= first_frame && index - first_frame < frames;
    }
  };

  void read_scene();
  void read_channels();
  [[nodiscard]] LoadedChunk read_chunk(std::int64_t index) const;
  /// A channel's values in its unit, for everyone in a frame. All are 0 if the run lacks the channel.
  [[nodiscard]] std::vector<double> values(const QuantisedFrame& stored, std::string_view channel) const;

  std::filesystem::path file_;
  Database database_;
  Scene scene_;
  std::optional<Scene> first_scene_;  ///< Set only if the run has branches.
  std::vector<Branch> branches_;
  std::vector<RecordedPerson> people_;
  std::vector<StoredChannel> channels_;
  std::int64_t frame_count_ = 0;
  /// The two chunks used most recently, latest first. A replay blends two frames, which may lie in different
  /// chunks.
  std::array<LoadedChunk, 2> recent_;
};

}  // namespace crowdtide
