#include <algorithm>
#include <array>
#include <catch2/catch.hpp>

#include "analysis/cell_field.h"
#include "support/dice.h"

namespace crowdtide {
namespace {

constexpr Point general_site{0.1, 0.2};

const PlaneGroup& group_named(std::string_view name) {
  const PlaneGroup* group = find_plane_group(name);
  REQUIRE(group != nullptr);
  return *group;
}

/// The x, y, z and scalar parts as the paper prints them: "+--+ +-+- ++++ ++++".
std::string signs_of(const std::vector<SiteMode>& modes) {
  std::string text;
  for (int part = 0; part < 4; ++part) {
    text += part > 0 ? " " : "";
    for (const SiteMode& mode : modes) {
      text += std::string_view("-0+").at((part < 3 ? mode.vector[part] : mode.scalar) + 1);
    }
  }
  return text;
}

CellField random_field(glm::ivec2 size) {
  testing::Dice dice(1);
  CellField field(size);
  field.for_each_tile([&](glm::ivec2 tile) { field[tile] = {dice.in_square(1), dice.between(-1, 1)}; });
  return field;
}

double greatest_difference(const CellField& a, const CellField& b) {
  double greatest = 0.0;
  a.for_each_tile([&](glm::ivec2 tile) { greatest = std::max(greatest, glm::distance(a[tile], b[tile])); });
  return greatest;
}

TEST_CASE("the modes of Pmm2 equal the table of Sikora and Malinowski, sign for sign", "[symmetry]") {
  const auto [tau, characters, remaining, signs] =
      GENERATE(table<int, Representation, std::string, std::string>({
          {1, {1, 1, 1, 1}, "Pmm2", "+--+ +-+- ++++ ++++"},
          {2, {1, 1, -1, -1}, "P112", "+-+- +--+ ++-- ++--"},
          {3, {1, -1, 1, -1}, "Pm11", "++-- ++++ +-+- +-+-"},
          {4, {1, -1, -1, 1}, "P1m1", "++++ ++-- +--+ +--+"},
      }));
  const PlaneGroup& group = group_named("Pmm2");
  const Representation representation = representations(group).at(tau - 1);

  CHECK(representation == characters);
  CHECK(symbol(remaining_group(group, representation)) == remaining);
  CHECK(signs_of(basis_vectors(group, representation, general_site)) == signs);
}

TEST_CASE("each group has its general positions, and as many representations", "[symmetry]") {
  const auto [name, expected_symbol, positions] = GENERATE(table<std::string, std::string, std::string>({
      {"p1", "P1", "(x, y)"},
      {"p2", "P112", "(x, y)(1-x, 1-y)"},
      {"pm", "Pm11", "(x, y)(1-x, y)"},
      {"P1m1", "P1m1", "(x, y)(x, 1-y)"},
      {"pg", "Pb11", "(x, y)(1-x, 1/2+y)"},
      {"P1a1", "P1a1", "(x, y)(1/2+x, 1-y)"},
      {"cm", "Cm11", "(x, y)(1-x, y)(1/2+x, 1/2+y)(1/2-x, 1/2+y)"},
      {"C1m1", "C1m1", "(x, y)(x, 1-y)(1/2+x, 1/2+y)(1/2+x, 1/2-y)"},
      {"pmm", "Pmm2", "(x, y)(1-x, 1-y)(1-x, y)(x, 1-y)"},
      {"pmg", "Pma2", "(x, y)(1-x, 1-y)(1/2-x, y)(1/2+x, 1-y)"},
      {"Pbm2", "Pbm2", "(x, y)(1-x, 1-y)(1-x, 1/2+y)(x, 1/2-y)"},
      {"pgg", "Pba2", "(x, y)(1-x, 1-y)(1/2-x, 1/2+y)(1/2+x, 1/2-y)"},
      {"cmm", "Cmm2",
       "(x, y)(1-x, 1-y)(1-x, y)(x, 1-y)(1/2+x, 1/2+y)(1/2-x, 1/2-y)(1/2-x, 1/2+y)(1/2+x, 1/2-y)"},
  }));
  const PlaneGroup& group = group_named(name);
  std::string found;
  for (const SymmetryOperation& operation : group.operations) {
    found += formula(operation);
  }

  CHECK(found == positions);
  CHECK(symbol(group.operations) == expected_symbol);
  CHECK(representations(group).size() == group.operations.size());
}

TEST_CASE("the 12 vector modes of Pmm2 are orthogonal, each of squared length 4", "[symmetry]") {
  const PlaneGroup& group = group_named("Pmm2");
  // Modes along different axes share no component, which leaves the pairs along the same axis.
  for (const Representation& a : representations(group)) {
    for (const Representation& b : representations(group)) {
      glm::ivec3 products{};
      for (std::size_t site = 0; site < 4; ++site) {
        products += basis_vectors(group, a, general_site).at(site).vector *
                    basis_vectors(group, b, general_site).at(site).vector;
      }
      CHECK(products == glm::ivec3(a == b ? 4 : 0));
    }
  }
}

TEST_CASE("on the mirror y = 1/2, and on the cell's edge, the y part of the fourth mode vanishes",
          "[symmetry]") {
  const PlaneGroup& group = group_named("Pmm2");
  const std::vector<SiteMode> modes =
      basis_vectors(group, representations(group)[3], {0.1, GENERATE(0.5, 0.0)});

  REQUIRE(modes.size() == 2);
  CHECK(modes[0].vector == glm::ivec3(2, 0, 2));
  CHECK(modes[1].vector == glm::ivec3(2, 0, -2));
}

TEST_CASE("projectors are idempotent, annihilate each other and add up to the identity", "[symmetry]") {
  const CellField field = random_field({6, 4});
  const CellField zero(field.size());
  for (const PlaneGroup& group : plane_groups()) {
    CAPTURE(symbol(group.operations));
    CellField sum = zero;
    for (const Representation& a : representations(group)) {
      const CellField part = project(field, group, a);
      sum.for_each_tile([&](glm::ivec2 tile) { sum[tile] += part[tile]; });
      for (const Representation& b : representations(group)) {
        CHECK(greatest_difference(project(part, group, b), a == b ? part : zero) < 1e-12);
      }
    }
    CHECK(greatest_difference(sum, field) < 1e-12);
  }
}

TEST_CASE("a field on the four sites of Pmm2 has the coefficients worked out by formula", "[symmetry]") {
  const PlaneGroup& group = group_named("Pmm2");
  CellField field({2, 2});
  field[{0, 0}] = {1, 2, 3};
  field[{1, 1}] = {4, 5, 6};
  field[{1, 0}] = {7, 8, 9};
  field[{0, 1}] = {10, 11, 12};
  const std::array<glm::dvec3, 4> coefficients = {
      {{0, -1.5, 7.5}, {-1.5, 0, -3}, {-3, 6.5, -1.5}, {5.5, -3, 0}}};

  for (std::size_t tau = 0; tau < 4; ++tau) {
    // Every basis vector is +1 at the first site, so the projection there is the coefficients.
    const glm::dvec3 expected = coefficients[tau];
    CHECK(project(field, group, representations(group)[tau])[{0, 0}] == expected);
    // The whole has 380 in x and y, and 270 in z.
    const ModeShare share = decompose(field, group)[tau];
    CHECK(share.horizontal == Approx(4 * (expected.x * expected.x + expected.y * expected.y) / 380));
    CHECK(share.vertical == Approx(4 * expected.z * expected.z / 270));
  }
}

TEST_CASE("a crowd that climbs in an X is in the fourth mode in plan and the first in height", "[symmetry]") {
  CellField field({8, 10});
  field.for_each_tile([&](glm::ivec2 tile) {
    const Point from_centre = field.middle(tile) - 0.5;
    field[tile] = {0.8, from_centre.x * from_centre.y > 0 ? 0.6 : -0.6, 0.4};
  });
  const std::vector<ModeShare> shares = decompose(field, group_named("Pmm2"));

  CHECK(shares[3].horizontal == Approx(1.0));
  CHECK(shares[0].vertical == Approx(1.0));
}

}  // namespace
}  // namespace crowdtide
