#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstddef>
#include <random>

#include "geometry/hatching.h"
#include "geometry/point_grid.h"
#include "geometry/region_index.h"
#include "geometry/shapes.h"

namespace crowdtide {
namespace {

/// A square on its tip, with another cut out of it: 2 < |x| + |y| < 6.
Region diamond_ring() {
  return region_of("POLYGON ((6 0, 0 6, -6 0, 0 -6, 6 0), (2 0, 0 2, -2 0, 0 -2, 2 0))");
}

bool in_diamond_ring(Point point, double margin = 0.0) {
  return std::abs(std::abs(point.x) + std::abs(point.y) - 4.0) < 2.0 + margin;
}

std::vector<Point> random_points(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> coordinate(-8.0, 8.0);
  std::vector<Point> points(count);
  std::ranges::generate(points, [&] { return Point{coordinate(random), coordinate(random)}; });
  return points;
}

}  // namespace

TEST_CASE("the nearest point of a segment may be one of its ends", "[primitives]") {
  const Segment segment{{1, 1}, {5, 1}};
  CHECK(nearest_point(segment, {2, 7}) == Point(2, 1));
  CHECK(distance(segment, {8, 5}) == 5.0);
  CHECK(distance({{1, 1}, {1, 1}}, {4, 5}) == 5.0);
}

TEST_CASE("a segment touches a region that it lies in, crosses or meets", "[primitives]") {
  const Region region = diamond_ring();
  CHECK(touches(region, {{3, 0}, {4, 0}}));
  CHECK(touches(region, {{-9, 1}, {9, 1}}));
  CHECK(touches(region, {{6, -1}, {6, 1}}));
  CHECK_FALSE(touches(region, {{-1, 0}, {1, 0}}));
  CHECK_FALSE(touches(region, {{7, -1}, {9, -3}}));
}

TEST_CASE("a region index agrees with the formula and with brute force", "[region_index]") {
  const Region region = diamond_ring();
  const RegionIndex index(region);
  constexpr double reach = 1.3;
  for (const Point point : random_points(2000, 1)) {
    REQUIRE(index.contains(point) == in_diamond_ring(point));
    double nearest = reach;
    for (const Segment& edge : edges(region)) {
      nearest = std::min(nearest, distance(edge, point));
    }
    const std::optional<Point> found = index.nearest_boundary(point, reach);
    REQUIRE((found ? glm::distance(*found, point) : reach) == nearest);
  }
  CHECK_FALSE(RegionIndex({}).contains({0, 0}));
}

TEST_CASE("a point grid finds each neighbour once, also after moves", "[point_grid]") {
  constexpr double reach = 0.7;
  std::vector<Point> points = random_points(600, 2);
  PointGrid grid(reach, GENERATE(0U, 600U));
  std::ranges::for_each(points, [&](Point point) { grid.add(point); });
  const std::vector<Point> targets = random_points(200, 3);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    grid.move(3 * i, points[3 * i] = targets[i]);
  }

  for (const Point centre : random_points(200, 4)) {
    std::vector<std::size_t> expected;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (glm::distance(points[i], centre) < reach) {
        expected.push_back(i);
      }
    }
    std::vector<std::size_t> found;
    grid.for_each_near(centre, [&](std::size_t index, double /*distance*/) { found.push_back(index); });
    std::ranges::sort(found);
    REQUIRE(found == expected);
  }
}

TEST_CASE("a hatching's lattice fills the region at the hexagonal density", "[hatching]") {
  constexpr double spacing = 0.1;
  const std::vector<Point> points = Hatching(diamond_ring(), spacing * std::sqrt(0.75)).lattice();
  CHECK(points.size() == Approx(64.0 / (spacing * spacing * std::sqrt(0.75))).epsilon(0.01));
  CHECK(std::ranges::all_of(points, [](Point point) { return in_diamond_ring(point, 1e-9); }));
}

TEST_CASE("a hatching maps the unit square evenly onto the region", "[hatching]") {
  const Hatching hatching(diamond_ring(), 0.02);
  constexpr int count = 20'000;
  int in_tip = 0;
  for (const Point square : random_points(count, 5)) {
    const Point point = hatching.at(square.x / 16.0 + 0.5, square.y / 16.0 + 0.5);
    in_tip += point.x > 2.0 ? 1 : 0;
  }
  CHECK(in_tip == Approx(count * 16.0 / 64.0).epsilon(0.04));
}

}  // namespace crowdtide
