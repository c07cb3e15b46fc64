#pragma once

// A run's risk maps, reduced to what the page shows: the colour band of each cell's value.

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "study/report/trial.h"

namespace crowdtide::report {

struct HeatBand {
  float from = 0;  ///< The band's lower bound.
  const char* label = "";
  const char* colour = "";
};

struct Layer {
  const char* name;
  const char* unit;
  std::vector<HeatBand> bands;  ///< Ascending. A value under the first is not drawn.
};

/// The layers that colour cells come first: density, level of service, crowd pressure and load.
constexpr std::size_t cell_layers = 4;
/// The last one colours stretches of wall; see barrier_layer.h.
constexpr std::size_t barrier_layer = cell_layers;

const std::array<Layer, cell_layers + 1>& layers();

/// One string per layer. A layer of cells is run-length encoded, and covers a floor's cells row by row from
/// the south-west. Each run is a letter ("a" for no band, "b" for the first band, and so on), followed by its
/// length if over 1.
using Frame = std::array<std::string, cell_layers + 1>;

struct FloorHeat {
  std::int64_t x = 0;  ///< Position of the first cell, in local metres.
  std::int64_t y = 0;
  std::int64_t columns = 1;
  std::vector<Frame> frames;  ///< One per slider step, with the worst values in that step.
  Frame worst;                ///< The worst values of the whole run.
};

/// Returns the heat maps of each floor of the scene, with slider steps of `step` seconds.
std::vector<FloorHeat> heat_of(const Trial& trial, double step);

}  // namespace crowdtide::report
