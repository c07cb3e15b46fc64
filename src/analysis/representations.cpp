#include "analysis/representations.h"

#include <algorithm>
#include <glm/common.hpp>

namespace crowdtide {
namespace {

/// Whether χ(gh) = χ(g) χ(h) throughout.
bool is_representation(const PlaneGroup& group, const Representation& characters) {
  const std::vector<SymmetryOperation>& operations = group.operations;
  for (std::size_t g = 0; g < operations.size(); ++g) {
    for (std::size_t h = 0; h < operations.size(); ++h) {
      const auto product = std::ranges::find(operations, operations[g] * operations[h]);
      if (characters[product - operations.begin()] != characters[g] * characters[h]) {
        return false;
      }
    }
  }
  return true;
}

/// Opposite edges of the cell are the same place.
bool coincide(Point a, Point b) {
  constexpr double rounding = 1e-9;
  return glm::length(a - b - glm::round(a - b)) < rounding;
}

}  // namespace

std::vector<Representation> representations(const PlaneGroup& group) {
  const std::size_t order = group.operations.size();
  std::vector<Representation> found;
  // A group has at most eight operations, so there are at most 256 assignments of signs.
  for (unsigned minuses = 0; minuses < 1U << order; ++minuses) {
    Representation characters;
    for (std::size_t bit = order; bit-- > 0;) {
      characters.push_back((minuses >> bit & 1U) == 0 ? 1 : -1);
    }
    if (is_representation(group, characters)) {
      found.push_back(characters);
    }
  }
  return found;
}

std::vector<SymmetryOperation> remaining_group(const PlaneGroup& group,
                                               const Representation& representation) {
  std::vector<SymmetryOperation> remaining;
  for (std::size_t g = 0; g < group.operations.size(); ++g) {
    if (representation[g] == 1) {
      remaining.push_back(group.operations[g]);
    }
  }
  return remaining;
}

std::vector<SiteMode> basis_vectors(const PlaneGroup& group, const Representation& representation,
                                    Point site) {
  std::vector<SiteMode> modes;
  for (std::size_t g = 0; g < group.operations.size(); ++g) {
    const SymmetryOperation& operation = group.operations[g];
    const Point image = operation(site);
    auto mode = std::ranges::find_if(modes, [&](const SiteMode& m) { return coincide(m.place, image); });
    if (mode == modes.end()) {
      mode = modes.insert(mode, {.operation = operation, .place = image});
    }
    mode->vector += vector_factors(operation, representation[g]);
    mode->scalar += representation[g];
  }
  return modes;
}

}  // namespace crowdtide
