#pragma once

// The table of a run file that says which stretches of wall and gate were loaded in each window.

#include <optional>
#include <vector>

#include "engine/risk.h"
#include "recording/database.h"
#include "scene/scene.h"

namespace crowdtide {

/// Replaces any earlier row of the same window. Does nothing if the map has no barrier loads.
void write_barrier_map(const Database& database, const RiskMap& map);

/// Reads the last window that starts before `time`, unless it ends before then. Returns nothing if the file
/// has no such row, and throws DamagedData for one that makes no sense.
std::optional<std::vector<LoadedStretch>> read_barrier_map(const Database& database, const Scene& scene,
                                                           double time);

}  // namespace crowdtide
