#pragma once

#include <optional>
#include <string>

namespace crowdtide {

/// The steady part of a flow, as shares of all who cross its line.
struct SteadyShares {
  double from = 0.2;
  double to = 0.8;
};

/// `[reference]`: what was measured on real people in the situation that a scene rebuilds. The figures are
/// those of its first measuring area and its first measuring line.
struct Reference {
  std::string kind;  ///< "one-way", "two-way", "corner" or "bottleneck".
  std::string credit;
  bool held_out = false;  ///< The model's defaults were not fitted to it.
  SteadyShares steady;
  double flow = 0.0;              ///< Persons/s.
  std::optional<double> density;  ///< Voronoi, persons/m².
  std::optional<double> speed;    ///< Voronoi, m/s.
};

}  // namespace crowdtide
