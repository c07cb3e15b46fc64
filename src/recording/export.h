#pragma once

#include <filesystem>
#include <span>
#include <string_view>

#include "recording/run_reader.h"

namespace crowdtide {

/// A file format for other tools. All are in the user's own coordinates, with frame 0 at time 0.
struct ExportFormat {
  std::string_view name;
  bool needs_frames = true;
  void (*write)(RunReader& run, const std::filesystem::path& new_file) = nullptr;
};

std::span<const ExportFormat> export_formats();

/// Replaces `file`, unless it fails. Throws InputError if the run lacks the frames that the format needs.
void export_run(RunReader& run, const ExportFormat& format, const std::filesystem::path& file);

/// PeTrack's text format, which PedPy's `load_trajectory` reads.
void write_pedpy(RunReader& run, const std::filesystem::path& new_file);
/// JuPedSim's SQLite format in version 2, the only one that both JuPedSim 1.4 and PedPy accept.
void write_jupedsim(RunReader& run, const std::filesystem::path& new_file);
/// A row for each person in each frame.
void write_trajectory_csv(RunReader& run, const std::filesystem::path& new_file);
/// A row for each sample, with the head counts and columns for each measurement.
void write_measurement_csv(RunReader& run, const std::filesystem::path& new_file);

}  // namespace crowdtide
