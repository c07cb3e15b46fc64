#include "geometry/operations.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <glm/common.hpp>
#include <random>

#include "geometry/shapes.h"

namespace crowdtide {

TEST_CASE("set operations agree with counting cells", "[operations]") {
  constexpr int side = 12;
  std::mt19937 random(GENERATE(range(1U, 21U)));
  const auto random_boxes = [&] {
    std::vector<Polygon> boxes;
    for (int i = 0; i < 8; ++i) {
      const Point corner{random() % (side - 4), random() % (side - 4)};
      boxes.push_back(rectangle({corner, corner + Point{1 + random() % 4, 1 + random() % 4}}).front());
    }
    return boxes;
  };
  const auto covers = [](const std::vector<Polygon>& boxes, Point point) {
    return std::ranges::any_of(boxes, [point](const Polygon& box) {
      return glm::clamp(point, box.outline[0], box.outline[2]) == point;
    });
  };
  const std::vector<Polygon> a = random_boxes();
  const std::vector<Polygon> b = random_boxes();
  const Region only_a = subtract(unite(a), unite(b));
  const Region both = intersect(unite(a), unite(b));

  int cells_only_a = 0;
  int cells_both = 0;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      const Point centre{column + 0.5, row + 0.5};
      cells_only_a += covers(a, centre) && !covers(b, centre) ? 1 : 0;
      cells_both += covers(a, centre) && covers(b, centre) ? 1 : 0;
      REQUIRE(contains(only_a, centre) == (covers(a, centre) && !covers(b, centre)));
    }
  }
  CHECK(area(only_a) == cells_only_a);
  CHECK(area(both) == cells_both);
}

TEST_CASE("the inside is left of every edge, however the rings were drawn", "[operations]") {
  const Region region = region_of(GENERATE("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2))",
                                           "POLYGON ((0 0, 0 9, 9 9, 9 0, 0 0), (2 2, 2 4, 4 4, 4 2, 2 2))"));
  CHECK(area(region) == 77.0);
  for (const auto& [from, to] : edges(region)) {
    const Point left = Point{from.y - to.y, to.x - from.x} * 0.01;
    CHECK(contains(region, (from + to) / 2.0 + left));
    CHECK_FALSE(contains(region, (from + to) / 2.0 - left));
  }
}

TEST_CASE("invalid polygons are repaired", "[operations]") {
  SECTION("a bow tie keeps both halves") {
    CHECK(area(region_of("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))")) == 8.0);
  }
  SECTION("holes may overlap each other and the outline") {
    CHECK(area(region_of("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (1 1, 3 1, 3 3, 1 3, 1 1),"
                         " (2 2, 4 2, 4 4, 2 4, 2 2), (8 5, 12 5, 12 6, 8 6, 8 5))")) == 81.0 - 7.0 - 1.0);
  }
  SECTION("rooms that share an edge become one") {
    const Region rooms = region_of("MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((2 0, 4 0, 4 2, 2 2, 2 0)))");
    CHECK(rooms.size() == 1);
    CHECK(area(rooms) == 8.0);
  }
}

TEST_CASE("inflating moves every edge by the margin", "[operations]") {
  const Region box = rectangle({{0, 0}, {4, 2}});
  CHECK(area(inflate(box, 0.5)) == 15.0);
  CHECK(area(inflate(box, -0.5)) == 3.0);
  CHECK(inflate(box, -1.5).empty());
  CHECK(bounds(inflate(box, 0.1)).max == to_local(Point(4.1, 2.1)));
}

TEST_CASE("a barrier of any thinness cuts a room in two", "[operations]") {
  const double thickness = GENERATE(0.0, 1e-9, 1e-6, 1e-5, 3e-5, 1e-4, 1.9e-4, 2.1e-4, 1e-3, 0.1);
  const double lean = GENERATE(0.0, 1e-5, 0.37, 3.1);
  CAPTURE(thickness, lean);
  const Region room = rectangle({{0, 0}, {10, 10}});
  const Ring wall{{4.3, 0}, {4.3 + thickness, 0}, {4.3 + lean + thickness, 10}, {4.3 + lean, 10}};

  Region floor;
  SECTION("as an obstacle") {
    floor = subtract(room, to_barrier(to_local(Shape{{{wall, {}}}, {}, {}}, {})));
  }
  SECTION("as a hole") {
    floor = to_area(to_local(Shape{{{room[0].outline, {wall}}}, {}, {}}, {}));
  }
  CHECK(floor.size() == 2);
  CHECK(area(floor) == Approx(100.0 - 10.0 * thickness).margin(0.06));
}

TEST_CASE("a thin fin on a thick obstacle survives", "[operations]") {
  const Shape pillar = shape_of("POLYGON ((4 0, 6 0, 6 2, 5.000001 2, 5.000001 10, 5 10, 5 2, 4 2, 4 0))");
  CHECK(subtract(rectangle({{0, 0}, {10, 10}}), to_barrier(pillar)).size() == 2);
}

TEST_CASE("a line is a wall a few millimetres thick", "[operations]") {
  const Region wall = to_barrier(shape_of("LINESTRING (0 0, 10 0, 10 10)"));
  CHECK(area(wall) == Approx(20 * 0.004).epsilon(0.05));
}

}  // namespace crowdtide
