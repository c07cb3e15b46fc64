#pragma once

// The plane groups that have only mirrors, glides and half turns. Places are fractions of a rectangular
// cell, and operations that differ by whole cells are the same.

#include <glm/vec2.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/primitives.h"

namespace crowdtide {

/// Maps p to R p + t. In these groups R is diagonal, and t is made of half cells.
struct SymmetryOperation {
  glm::ivec2 signs{1, 1};   ///< The diagonal of R.
  glm::ivec2 halves{0, 0};  ///< 2 t: 0 or 1 along each axis.

  bool operator==(const SymmetryOperation&) const = default;

  /// The image of a place, brought back into the cell.
  [[nodiscard]] Point operator()(Point place) const;
};

/// First `h`, then `g`.
SymmetryOperation operator*(const SymmetryOperation& g, const SymmetryOperation& h);

/// Such as "half turn" or "glide normal to x".
std::string describe(const SymmetryOperation& operation);
/// The image of (x, y), such as "(1-x, 1/2+y)".
std::string formula(const SymmetryOperation& operation);

/// The Hermann-Mauguin symbol of a group in space, with z upright: the lattice, what reflects x, what
/// reflects y, and the turn about z. Unlike a plane group's short name, it tells Pm11 from P1m1.
std::string symbol(std::span<const SymmetryOperation> group);

struct PlaneGroup {
  std::string_view name;                      ///< Such as "pmm".
  std::vector<SymmetryOperation> operations;  ///< The identity comes first.
};

/// Each group in its standard setting. Those that treat x and y differently follow once more, with the
/// axes exchanged.
std::span<const PlaneGroup> plane_groups();

/// By symbol, or by name for the standard setting. Null if there is none.
const PlaneGroup* find_plane_group(std::string_view name);

}  // namespace crowdtide
