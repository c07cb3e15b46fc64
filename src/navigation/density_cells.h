#pragma once

#include <vector>

#include "model/density.h"
#include "navigation/tiling.h"

namespace crowdtide {

/// The part of `kernels::DensityField` that depends on the walls alone.
struct DensityCells {
  std::vector<kernels::CellLinks<1>> links;
  std::vector<float> floor;
};

DensityCells survey_density_cells(const Tiling& tiling, const std::vector<Line>& walls);

}  // namespace crowdtide
