#pragma once

// A run's maps, cut down to what the page shows: for each cell, the band that its value is in.

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "study/report/trial.h"

namespace crowdtide::report {

struct HeatBand {
  float from = 0;  ///< The least value in it.
  const char* label = "";
  const char* colour = "";
};

struct Layer {
  const char* name;
  const char* unit;
  std::vector<HeatBand> bands;  ///< Ascending. A value under the first is not drawn.
};

/// Density, level of service, crowd pressure and load.
const std::array<Layer, 4>& layers();

/// For each layer, a floor's cells row by row from the south-west, as runs: a letter, which is "a" for no
/// band and "b" for the first, and then the length if that is over 1.
using Frame = std::array<std::string, 4>;

struct FloorHeat {
  std::int64_t x = 0;  ///< Of the first cell, in local metres.
  std::int64_t y = 0;
  std::int64_t columns = 1;
  std::vector<Frame> frames;  ///< Each has the worst of the windows in one step of the slider.
  Frame worst;                ///< Of the whole run.
};

/// For each floor of the scene, with steps of `step` seconds.
std::vector<FloorHeat> heat_of(const Trial& trial, double step);

}  // namespace crowdtide::report
