#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "viewer/feed/moment.h"
#include "viewer/viewer.h"

namespace crowdtide::viewer {

/// What never changes about a source, so that any thread may read it.
struct SourceInfo {
  Scene scene;
  bool is_live = false;
  double end = 0.0;         ///< Seconds. A live run may end sooner.
  std::vector<Edit> edits;  ///< The recorded live changes, in a replay.
};

/// Where moments come from: a simulation or a run file. It is for one thread at a time.
class Source {
 public:
  virtual ~Source() = default;

  [[nodiscard]] const SourceInfo& source_info() const { return source_info_; }

  /// Does a small piece of work towards the first moment at or after `time`. Returns false when no work is
  /// left. A live source never goes back in time.
  virtual bool approach(double time) = 0;
  /// Returns the current moment. The caller may still hold at most one earlier moment.
  virtual Moment moment() = 0;
  /// Throws InputError if the change is invalid. In a replay, every change is.
  virtual void apply(const Change& change) = 0;
  /// Completes the run file, if there is one.
  virtual void finish() {}

 protected:
  /// Sets the source's info. Derived classes call it from their constructors.
  void set_info(SourceInfo source_info) { source_info_ = std::move(source_info); }
  /// Returns the grid for these barriers. It is built anew only when they change.
  const std::shared_ptr<const DensityGrid>& density_grid(const Barriers& barriers);

 private:
  SourceInfo source_info_;
  std::shared_ptr<const DensityGrid> density_grid_;
  Barriers grid_barriers_;
};

/// Records in `run_file` unless that is empty. The device must outlive the source and its moments.
std::unique_ptr<Source> make_live_source(Simulation simulation, const Device& device,
                                         const std::filesystem::path& run_file);
std::unique_ptr<Source> make_replay_source(RunReader run);

inline std::unique_ptr<Source> make_source(Subject subject, const Device& device,
                                           const std::filesystem::path& run_file = {}) {
  if (auto* simulation = std::get_if<Simulation>(&subject)) {
    return make_live_source(std::move(*simulation), device, run_file);
  }
  return make_replay_source(std::get<RunReader>(std::move(subject)));
}

}  // namespace crowdtide::viewer
