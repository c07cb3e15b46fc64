#pragma once

#include <optional>
#include <string>

namespace crowdtide {

/// The start and end of a flow's steady phase, as fractions of all crossings of its measuring line.
struct SteadyShares {
  double from = 0.2;
  double to = 0.8;
};

/// `[reference]`: measurements from the real experiment that a scene reproduces. They apply to the scene's
/// first measuring area and first measuring line.
struct Reference {
  std::string kind;  ///< "one-way", "two-way", "corner", "bottleneck" or "entrance".
  std::string credit;
  bool held_out = false;  ///< True if the model's defaults were not fitted to this experiment.
  SteadyShares steady;
  double flow = 0.0;              ///< Persons/s.
  std::optional<double> density;  ///< Persons/m²: by head count at an entrance, and otherwise Voronoi.
  std::optional<double> speed;    ///< Voronoi speed, m/s.
  /// At an entrance, the Voronoi density in the scene's second measuring area, in persons/m².
  std::optional<double> gate_density{};
};

}  // namespace crowdtide
