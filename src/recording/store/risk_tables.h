#pragma once

// The tables of a run file that hold risk. A file need not have them, and then reads as holding none.
// Reading throws DamagedData for a row that makes no sense.

#include <span>
#include <string_view>
#include <vector>

#include "engine/results.h"
#include "recording/database.h"
#include "scene/scene.h"

namespace crowdtide {

/// The SQL that creates the risk tables.
std::string_view risk_schema();
/// The SQL that creates the tables of the load on barriers, in a file that lacks them.
std::string_view barrier_schema();

void write_risk_samples(const Database& database, const Scene& scene, std::span<const Sample> samples);
/// Fills in `Sample::risk`. The samples are in order of time.
void read_risk_samples(const Database& database, const Scene& scene, std::span<Sample> samples);

void write_journeys(const Database& database, std::span<const Journey> journeys);
std::vector<Journey> read_journeys(const Database& database);

void write_map_cells(const Database& database, std::span<const MapCell> cells);
std::vector<MapCell> read_map_cells(const Database& database, const Scene& scene);

/// Replaces any earlier map of the same window.
void write_map(const Database& database, const RiskMap& map);
/// When each map's window starts, in order.
std::vector<double> read_map_starts(const Database& database);
RiskMap read_map(const Database& database, const Scene& scene, double start, std::size_t cells);

}  // namespace crowdtide
