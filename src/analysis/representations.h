#pragma once

// The modes of a plane group at k = 0, where every cell carries the same field (Sikora and Malinowski 2013).

#include <glm/vec3.hpp>
#include <vector>

#include "analysis/plane_group.h"

namespace crowdtide {

/// A real one-dimensional representation: the character, 1 or -1, of each of a group's operations.
using Representation = std::vector<int>;

/// All of them, in dictionary order with 1 before -1, which for Pmm2 is the paper's τ1 to τ4.
/// These groups have no other irreducible representations, so together the modes span every field.
std::vector<Representation> representations(const PlaneGroup& group);

/// The operations that leave a field of this representation as it is.
std::vector<SymmetryOperation> remaining_group(const PlaneGroup& group, const Representation& representation);

/// What the basis vectors of a representation hold at one site. A zero forbids that part there.
struct SiteMode {
  SymmetryOperation operation;  ///< The first that reaches the site.
  Point place{};
  /// Of a polar vector: the x of the basis vector along x, the y of that along y, and the z of that along z.
  glm::ivec3 vector{};
  int scalar = 0;
};

/// Applies the projection operator, without its factor 1/|G|, to unit fields at `site`.
/// Gives an entry for each distinct image of the site.
std::vector<SiteMode> basis_vectors(const PlaneGroup& group, const Representation& representation,
                                    Point site);

/// What an operation multiplies a polar vector by, in a representation that gives it `character`: χ(g) R.
inline glm::ivec3 vector_factors(const SymmetryOperation& operation, int character) {
  return character * glm::ivec3(operation.signs, 1);
}

}  // namespace crowdtide
