#include "analysis/tracks.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <utility>

namespace crowdtide {

Point Trajectory::velocity(int frame) const {
  const int before = std::max(frame - 1, first_frame);
  const int after = std::min(frame + 1, end_frame() - 1);
  return (at(after) - at(before)) / ((after - before) * track_period);
}

void TrackBuilder::add(int id, double seconds, Point position) {
  constexpr double rounding = 1e-6;  // Frames.
  const double frame = seconds / track_period;
  const auto [entry, is_new] = people_.try_emplace(id);
  auto& [track, last_frame, last_position] = entry->second;
  if (is_new) {
    track.first_frame = static_cast<int>(std::ceil(frame - rounding));
    last_frame = frame - 1;
    last_position = position;
  }
  while (track.end_frame() <= frame + rounding) {
    const double share = (track.end_frame() - last_frame) / (frame - last_frame);
    track.points.push_back(glm::mix(last_position, position, share));
  }
  last_frame = frame;
  last_position = position;
}

std::vector<Trajectory> TrackBuilder::finish() && {
  std::vector<Trajectory> tracks;
  for (auto& [id, person] : people_) {
    if (person.track.points.size() > 1) {
      tracks.push_back(std::move(person.track));
    }
  }
  return tracks;
}

}  // namespace crowdtide
