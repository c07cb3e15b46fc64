#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/simulation.h"
#include "viewer/feed/shared_snapshot.h"

namespace crowdtide {
class DensityGrid;
}

namespace crowdtide::viewer {

/// The engine's density field at one moment.
struct DensityMap {
  std::shared_ptr<const DensityGrid> grid;
  std::vector<float> cells;  ///< Persons/m².
};

/// Moments share one list for as long as it holds, so a new pointer means new loads. Null stands for none.
using BarrierLoads = std::shared_ptr<const std::vector<LoadedStretch>>;

inline std::span<const LoadedStretch> stretches_of(const BarrierLoads& loads) {
  return loads ? std::span(*loads) : std::span<const LoadedStretch>();
}

/// The state of a run at one simulation step or recorded frame.
struct Moment {
  double time = 0.0;  ///< Seconds.
  /// How far back, in seconds, positions may be extrapolated along the figures' velocities.
  double max_extrapolation = 0.0;
  bool is_last = false;
  Barriers barriers;
  std::size_t id_count = 0;  ///< All ids are below this.
  std::vector<Figure> figures;
  std::shared_ptr<SharedSnapshot> shared;     ///< If set, it is used instead of `figures`.
  std::vector<GroupState> groups;             ///< Only in a live run.
  std::string route;                          ///< How the figures reach the device, for people to read.
  std::shared_ptr<const DensityMap> density;  ///< A moment cannot be drawn without it.
  /// In a live run those of the last sample, and in a replay the greatest of the window.
  BarrierLoads barrier_loads;
};

}  // namespace crowdtide::viewer
