#pragma once

#include <span>
#include <vector>

#include "recording/run_reader.h"

namespace crowdtide::report {

/// Adjoining cells of the maps, each of which had 5 persons/m² or more in some window.
struct DangerZone {
  Peak peak;           ///< Of the local density.
  double first = 0.0;  ///< Seconds: the start of the first window in which any of it was that dense.
  double last = 0.0;   ///< The end of the last.
  double seconds = 0.0;
  int most_cells = 0;  ///< In one window.
};

/// The page lists and marks no more zones of a run than this.
inline constexpr std::size_t most_zones_shown = 5;

struct Dangers {
  std::vector<DangerZone> zones;  ///< The densest first.
  /// Cells above 4 persons/m² for more than a tenth of the run, which IMO calls significant congestion.
  int congested_cells = 0;
};

Dangers find_dangers(const RunReader& run, std::span<const MapCell> cells);

}  // namespace crowdtide::report
