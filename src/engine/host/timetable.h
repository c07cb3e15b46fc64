#pragma once

#include <cstdint>
#include <vector>

#include "engine/results.h"
#include "navigation/grid/level_layout.h"

namespace crowdtide {

/// The first step that starts at or after a time.
std::int32_t first_step_from(double seconds, double time_step);

/// The barriers that the scene's timetable has in place during a step.
Barriers barriers_at(const Scene& scene, std::int32_t step);
/// The barriers that are in place from the start and are never removed.
Barriers lasting_barriers(const Scene& scene);
/// The first step after `step` at which the timetable may change a barrier, or INT32_MAX if there is none.
std::int32_t next_change(const Scene& scene, std::int32_t step);

/// Whether a gate holds people back while it is open, by a rate, a quota or a service time.
inline bool is_metered(const Gate& gate) {
  return gate.per_minute || gate.quota || gate.service_time;
}

/// One-sided wall segments in the plane. Each faces the people whom it stops.
struct WallFaces {
  std::vector<Segment> tall;  ///< Edges of floors and barriers.
  std::vector<Segment> low;   ///< Edges of rows of seats.

  [[nodiscard]] std::vector<Segment> all() const;
};

WallFaces wall_faces(const LevelLayout& layout, const Barriers& barriers);

}  // namespace crowdtide
