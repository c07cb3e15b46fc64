#pragma once

#include <optional>
#include <span>
#include <vector>

#include "analysis/tracks.h"
#include "scene/reference.h"

namespace crowdtide {

/// When people cross a line in either direction, in seconds and in order. Heads sway, so a person counts
/// again only after being 2 m from the line.
std::vector<double> crossing_times(std::span<const Trajectory> tracks, const Segment& line);

struct SteadyFlow {
  double from = 0.0;  ///< Seconds.
  double to = 0.0;
  double per_second = 0.0;  ///< Persons.
};

/// The flow between two of the crossings. None if they are not apart in time.
std::optional<SteadyFlow> steady_flow(std::span<const double> crossings, SteadyShares shares);

/// How well counterflow has sorted itself within 3 m of a line: 0 if those ahead of and behind a person
/// are as often oncoming as anybody is, and 1 in perfect lanes. None without counterflow.
std::optional<double> lane_order(std::span<const Trajectory> tracks, const Segment& line,
                                 const SteadyFlow& during);

}  // namespace crowdtide
