#include "analysis/observation.h"

#include <algorithm>

namespace crowdtide {

std::optional<Observation> observe(const Scene& scene, std::span<const Trajectory> tracks) {
  const auto is_line = [](const Measurement& measurement) { return measurement.line.has_value(); };
  const auto across = std::ranges::find_if(scene.measurements, is_line);
  if (across == scene.measurements.end()) {
    return std::nullopt;
  }
  const Segment line = *across->line;
  const std::optional<SteadyFlow> flow =
      steady_flow(crossing_times(tracks, line), scene.reference ? scene.reference->steady : SteadyShares{});
  if (!flow) {
    return std::nullopt;
  }
  Observation observation{*flow, length(line), lane_order(tracks, line, *flow), {}, {}};
  if (const auto area = std::ranges::find_if_not(scene.measurements, is_line);
      area != scene.measurements.end()) {
    observation.frames =
        CrowdingGauge(scene.levels[area->level].floor, area->area).read(tracks, flow->from, flow->to);
    observation.mean = mean_of(observation.frames);
  }
  return observation;
}

}  // namespace crowdtide
