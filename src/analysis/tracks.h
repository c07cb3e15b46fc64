#pragma once

#include <map>
#include <vector>

#include "geometry/primitives.h"

namespace crowdtide {

/// Seconds between the frames on which tracks are measured.
inline constexpr double track_period = 0.25;

/// One person's way, simulated or filmed.
struct Trajectory {
  int first_frame = 0;
  std::vector<Point> points;  ///< One for each frame from the first on.

  [[nodiscard]] int end_frame() const { return first_frame + static_cast<int>(points.size()); }
  [[nodiscard]] bool has(int frame) const { return frame >= first_frame && frame < end_frame(); }
  [[nodiscard]] Point at(int frame) const { return points[frame - first_frame]; }
  /// m/s: the central difference, or a one-sided one at either end.
  [[nodiscard]] Point velocity(int frame) const;
};

/// Makes tracks of sightings at any rate, by linear interpolation.
class TrackBuilder {
 public:
  /// Each person's sightings come in order of time.
  void add(int id, double seconds, Point position);
  /// In order of id, without those who were seen in fewer than two frames.
  [[nodiscard]] std::vector<Trajectory> finish() &&;

 private:
  struct Growing {
    Trajectory track;
    double last_frame = 0.0;  ///< Of the last sighting; need not be whole.
    Point last_position{};
  };

  std::map<int, Growing> people_;
};

}  // namespace crowdtide
