#pragma once

#include <span>
#include <vector>

#include "analysis/tracks.h"

namespace crowdtide {

/// Density, in persons/m², and speed, in m/s, in a measuring area.
struct Crowding {
  double classic_density = 0.0;  ///< The people inside, over the area.
  double classic_speed = 0.0;    ///< Their mean; 0 when nobody is inside.
  /// After Steffen and Seyfried (2010): each person is spread over their Voronoi cell on the floor.
  double voronoi_density = 0.0;
  double voronoi_speed = 0.0;
};

/// Measures one area of a floor, frame by frame.
class CrowdingGauge {
 public:
  /// `area` is a part of `floor`.
  CrowdingGauge(Region floor, Region area);

  [[nodiscard]] Crowding read(std::span<const Trajectory> tracks, int frame) const;
  /// Every frame from one time to another, in seconds.
  [[nodiscard]] std::vector<Crowding> read(std::span<const Trajectory> tracks, double from, double to) const;

 private:
  struct Cover {
    double floor = 0.0;  ///< m² of a person's cell.
    double area = 0.0;   ///< Those of them in the measuring area.
  };

  [[nodiscard]] Cover cover(Point person, const Ring& cell) const;

  Region floor_;
  Region area_;
  std::vector<Segment> walls_;
  Box box_;
};

/// The mean of some frames. Each speed leaves out those in which its density is 0.
Crowding mean_of(std::span<const Crowding> frames);

}  // namespace crowdtide
