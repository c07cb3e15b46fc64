#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "analysis/tracks.h"
#include "recording/run_reader.h"

namespace crowdtide {

/// Each visit to a level during a time. Throws InputError if that is more than memory should hold.
std::vector<Trajectory> read_tracks(RunReader& run, int level, Interval during);

/// What a trajectory file's header may leave out. Either one overrules the header.
struct TrajectoryFormat {
  std::optional<double> frame_rate;
  std::optional<double> metres_per_unit;
};

/// Reads rows of `id frame x y`, as PedPy does, and subtracts `origin`. Throws InputError.
std::vector<Trajectory> read_tracks(const std::filesystem::path& file, TrajectoryFormat format, Point origin);

}  // namespace crowdtide
