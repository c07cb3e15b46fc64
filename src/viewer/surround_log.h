#pragma once

#include <filesystem>
#include <glm/vec3.hpp>
#include <optional>

#include "engine/simulation.h"
#include "geometry/primitives.h"
#include "recording/export/output_file.h"

namespace crowdtide::viewer {

/// The person whom the viewer follows, at the time that is shown.
struct Followed {
  Figure figure{};
  double heading = 0.0;        ///< Radians, anticlockwise from +x.
  double density = 0.0;        ///< Persons/m² where they stand.
  int surround = 0;            ///< Others within `surround_radius`.
  double surround_area = 0.0;  ///< Walkable area within that radius, in m².
  /// Others per m² of the floor within that radius that no wall cuts off; see `DensityGrid::density_around`.
  double surround_density = 0.0;

  [[nodiscard]] glm::dvec3 feet() const { return {figure.x, figure.y, figure.z}; }
};

/// Returns the exact area of `floor` within `radius` of a point, in m².
double area_within(const Region& floor, Point centre, double radius);

/// A CSV file with a row for each simulated second in which the followed person was shown.
class SurroundLog {
 public:
  SurroundLog(const std::filesystem::path& file, Point origin);

  void observe(double time, const Followed& followed);
  void close() { file_.close(); }

 private:
  TextFile file_;
  Point origin_;
  std::optional<double> last_second_;
};

}  // namespace crowdtide::viewer
