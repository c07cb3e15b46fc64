#include "geometry/sectors.h"

#include <catch2/catch.hpp>
#include <cmath>
#include <cstddef>
#include <glm/common.hpp>
#include <numbers>

#include "geometry/portable_math.h"

namespace crowdtide {

TEST_CASE("the portable functions agree with the standard library", "[portable_math]") {
  for (int i = -300; i <= 300; ++i) {
    const double x = i / 97.0;
    CAPTURE(x);
    CHECK_THAT(portable::exp(10.0 * x), Catch::WithinRel(std::exp(10.0 * x), 1e-14));
    CHECK_THAT(portable::log(std::exp(10.0 * x)), Catch::WithinAbs(10.0 * x, 1e-14));
    CHECK(glm::distance(portable::direction(x), Point(std::cos(x), std::sin(x))) < 1e-14);
  }
  CHECK(portable::pow(0.0, 0.1) == 0.0);
}

TEST_CASE("round a circle, sectors form a regular polygon", "[sectors]") {
  const std::vector<Sector> sectors = sectors_round({20, 20}, 10, 5, 6);
  for (std::size_t i = 0; i < sectors.size(); ++i) {
    const double bearing = static_cast<double>(i) * std::numbers::pi / 3.0;
    const Point outwards{std::sin(bearing), std::cos(bearing)};
    // A hexagon's side equals its radius.
    CHECK(sectors[i].right.at(5) - sectors[i].left.at(5) == Approx(15));
    CHECK(glm::distance(sectors[i].frame.place({0, 5}), outwards * 7.5 * std::sqrt(3.0)) < 1e-9);
    CHECK(glm::distance(sectors[i].frame.y_axis(), outwards) < 1e-9);
  }
}

TEST_CASE("the rows of a bowl meet their neighbours' and follow its curve", "[sectors]") {
  const int count = GENERATE(37, 48, 200);
  const std::vector<Sector> sectors = sectors_round({120, 83}, 12, 30, count);
  const double arc = (2 * (96 + 59) + 2 * std::numbers::pi * 42) / count;
  for (int i = 0; i < count; ++i) {
    const Sector& sector = sectors[i];
    const Ring band = sector.band(0, 30);
    const Ring next = sectors[(i + 1) % count].band(0, 30);
    CHECK(glm::distance(band[1], next[0]) < 1e-9);
    CHECK(glm::distance(band[2], next[3]) < 1e-9);
    CHECK(glm::distance(band[2], band[3]) == Approx(arc).epsilon(0.006));
    CHECK(glm::length(glm::max(glm::abs(band[2]) - Point(48, 29.5), 0.0)) == Approx(42));
    CHECK(glm::distance(sector.frame.locate(sector.frame.place({3, 4})), Point(3, 4)) < 1e-9);
  }
  const double enclosed = 96 * 59 + 2 * (96 + 59) * 42 + std::numbers::pi * 42 * 42;
  CHECK(area({{contour(sectors, 30), {}}}) == Approx(enclosed).epsilon(0.01));
}

}  // namespace crowdtide
