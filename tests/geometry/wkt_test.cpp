#include "geometry/wkt.h"

#include <catch2/catch.hpp>
#include <string>

#include "geometry/shapes.h"

namespace crowdtide {

TEST_CASE("every spelling of a rectangle covers the same region", "[wkt]") {
  const std::string text =
      GENERATE(as<std::string>{}, "POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))", "POLYGON((4 3,4 0,0 0,0 3,4 3))",
               "polygon ((0 0, 4e0 0, 4. 3.0, 0 3, 0 0))", "POLYGON Z ((0 0 7, 4 0 7, 4 3 7, 0 3 7, 0 0 7))",
               "POLYGON ((0 0 7, 4 0 7, 4 3 7, 0 3 7, 0 0 7))", "POLYGON ((0 0, 4 0, 4 0, 4 3, 0 3, 0 0))",
               "LINEARRING (0 0, 4 0, 4 3, 0 3, 0 0)", "MULTIPOLYGON (((0 0, 4 0, 4 3, 0 3, 0 0)))",
               "GEOMETRYCOLLECTION (POLYGON EMPTY, GEOMETRYCOLLECTION (POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))))",
               "SRID=25832;POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))",
               "# hall (draft\n\"POLYGON (\r\n\t(0 0, 4 0, 4 3, 0 3, 0 0)\r\n)\";\n");
  CAPTURE(text);
  CHECK(to_wkt(region_of(text), {}) == "POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))");
}

TEST_CASE("texts after the first are read too", "[wkt]") {
  const Drawing drawing = read_wkt("POINT (1 2)\nPOLYGON EMPTY\nLINESTRING (0 0, 1 1, 2 0)\n");
  REQUIRE(drawing.shapes.size() == 3);
  CHECK(drawing.shapes[0].points == std::vector<Point>{{1, 2}});
  CHECK(drawing.shapes[1].polygons.empty());
  CHECK(drawing.shapes[2].lines.at(0).size() == 3);
}

TEST_CASE("only the first slot of a converted JuPedSim drawing is floor", "[wkt]") {
  const Drawing drawing = read_wkt(
      "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))),"
      " GEOMETRYCOLLECTION (POLYGON ((3 0, 9 0, 9 1, 3 0))), GEOMETRYCOLLECTION EMPTY,"
      " GEOMETRYCOLLECTION EMPTY, GEOMETRYCOLLECTION (LINESTRING (1 1, 3 1)))");
  CHECK(area(to_area(drawing.shapes.at(0))) == 12.0);
  CHECK(drawing.skipped == 2);
}

TEST_CASE("bad WKT is refused, with the line of its shape", "[wkt]") {
  const std::string text =
      GENERATE(as<std::string>{}, "POLYGON ((0 0, 4 0, 4 3, 0 3))", "POLYGON ((0 0, 4 0, 4 3, 0 0)",
               "POLYGON ((0 0, 4 0, 4 3, 0 0)))", "POLYGON ((0 0, nan 0, 4 3, 0 0))",
               "POLYGON ((0 0, inf 0, 4 3, 0 0))", "POLYGON ((0 0, 4,5 0, 4 3, 0 0))", "SQUARE (4)",
               "POINT (1 2) and so on", std::string(100'000, '('));
  CAPTURE(text.substr(0, 40));
  CHECK_THROWS_MATCHES(read_wkt("POINT (0 0)\n\n" + text), WktError,
                       Catch::Predicate<WktError>([](const WktError& error) { return error.line() == 3; }));
}

TEST_CASE("writing at survey coordinates and reading back loses nothing", "[wkt]") {
  const Point origin{500000, 5700000};
  const Region region = region_of(
      "MULTIPOLYGON (((0.1 0, 9 0.3, 9 9, 0 9, 0.1 0), (2 2, 3.3 2, 3 3.7, 2 2)), ((20 0, 21 0, 21 1, 20 "
      "0)))");
  const Region back = to_area(to_local(read_wkt(to_wkt(region, origin)).shapes.at(0), origin));
  CHECK(to_wkt(back, {}) == to_wkt(region, {}));
}

}  // namespace crowdtide
