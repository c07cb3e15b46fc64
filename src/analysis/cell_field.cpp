#include "analysis/cell_field.h"

#include <cassert>

namespace crowdtide {
namespace {

glm::dvec3 sum_of_squares(const CellField& field) {
  glm::dvec3 sum{};
  field.for_each_tile([&](glm::ivec2 tile) { sum += field[tile] * field[tile]; });
  return sum;
}

double share(double part, double whole) {
  return whole > 0.0 ? part / whole : 0.0;
}

}  // namespace

CellField::CellField(glm::ivec2 size) : size_(size), values_(static_cast<std::size_t>(size.x) * size.y) {
  assert(size.x > 0 && size.y > 0 && size.x % 2 == 0 && size.y % 2 == 0);
}

CellField project(const CellField& field, const PlaneGroup& group, const Representation& representation) {
  const auto order = static_cast<double>(group.operations.size());
  CellField part(field.size());
  for (std::size_t g = 0; g < group.operations.size(); ++g) {
    const SymmetryOperation& operation = group.operations[g];
    const glm::dvec3 factors = glm::dvec3(vector_factors(operation, representation[g])) / order;
    field.for_each_tile([&](glm::ivec2 tile) {
      const glm::ivec2 image(operation(field.middle(tile)) * Point(field.size()));
      part[image] += factors * field[tile];
    });
  }
  return part;
}

std::vector<ModeShare> decompose(const CellField& field, const PlaneGroup& group) {
  const glm::dvec3 whole = sum_of_squares(field);
  std::vector<ModeShare> shares;
  for (const Representation& representation : representations(group)) {
    const glm::dvec3 part = sum_of_squares(project(field, group, representation));
    shares.push_back(
        {.horizontal = share(part.x + part.y, whole.x + whole.y), .vertical = share(part.z, whole.z)});
  }
  return shares;
}

}  // namespace crowdtide
