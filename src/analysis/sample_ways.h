#pragma once

#include "analysis/cell_field.h"
#include "engine/simulation.h"

namespace crowdtide {

/// A rectangle of one level that stands for the cell of a plane group.
struct SymmetryCell {
  int level = 0;
  Box box;             ///< Local metres.
  glm::ivec2 tiles{};  ///< Both even.

  /// Local metres, from fractions of the cell.
  [[nodiscard]] Point at(Point place) const { return box.min + place * (box.max - box.min); }
};

/// A crowd's floor field: x and y are the direction of walking, and z is the rise for each metre walked.
/// A tile holds the mean over its open floor, or zero without any, so tiles as deep as a row of seats show
/// the ways and not the furniture.
CellField sample_ways(const Simulation& simulation, int crowd, const SymmetryCell& cell);

}  // namespace crowdtide
