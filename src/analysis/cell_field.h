#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "analysis/representations.h"

namespace crowdtide {

/// A field of polar vectors over one cell, sampled at the middles of equal tiles. No operation changes z,
/// so a scalar field can ride in it.
class CellField {
 public:
  /// All zero. Both counts of tiles are even, so that a shift by half a cell takes tiles to tiles.
  explicit CellField(glm::ivec2 size);

  [[nodiscard]] glm::ivec2 size() const { return size_; }
  [[nodiscard]] glm::dvec3& operator[](glm::ivec2 tile) { return values_[tile.y * size_.x + tile.x]; }
  [[nodiscard]] glm::dvec3 operator[](glm::ivec2 tile) const { return values_[tile.y * size_.x + tile.x]; }
  /// In fractions of the cell.
  [[nodiscard]] Point middle(glm::ivec2 tile) const { return (Point(tile) + 0.5) / Point(size_); }

  /// Calls `visit(tile)` for each, row by row.
  template <class Visit>
  void for_each_tile(const Visit& visit) const {
    for (int y = 0; y < size_.y; ++y) {
      for (int x = 0; x < size_.x; ++x) {
        visit(glm::ivec2(x, y));
      }
    }
  }

 private:
  glm::ivec2 size_;
  std::vector<glm::dvec3> values_;
};

/// The part of a field that belongs to a representation: P u, with P = (1/|G|) Σ χ(g) g.
CellField project(const CellField& field, const PlaneGroup& group, const Representation& representation);

/// How much of a field's squared length lies in one representation, 0 to 1. Where the whole field has no
/// such part, 0.
struct ModeShare {
  double horizontal = 0.0;
  double vertical = 0.0;
};

/// An entry for each of `representations(group)`.
std::vector<ModeShare> decompose(const CellField& field, const PlaneGroup& group);

}  // namespace crowdtide
