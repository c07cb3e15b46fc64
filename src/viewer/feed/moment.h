#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/simulation.h"
#include "viewer/gpu/resources.h"

namespace crowdtide::viewer {

/// Figures in device memory that another API writes and Vulkan reads, strictly in turns.
///
/// Whoever holds it waits for `turn` on the timeline, does their work, and signals the next value. So a
/// snapshot that is never drawn, or drawn many times, leaves nobody waiting.
struct SharedSnapshot {
  Buffer buffer;  ///< Laid out as `figure_buffer_bytes` says.
  Owned<VkSemaphore> timeline;
  std::uint64_t turn = 0;
  std::size_t capacity = 0;
};

/// A run at one step or frame.
struct Moment {
  double time = 0.0;  ///< Seconds.
  /// Seconds for which going back along the figures' velocities gives where they were.
  double reach_back = 0.0;
  bool is_last = false;
  Barriers barriers;
  std::size_t present = 0;
  std::size_t id_count = 0;  ///< All ids are below this.
  std::vector<Figure> figures;
  std::shared_ptr<SharedSnapshot> shared;  ///< Stands in for `figures`.
  std::vector<GroupState> groups;          ///< Only in a live run.
};

}  // namespace crowdtide::viewer
