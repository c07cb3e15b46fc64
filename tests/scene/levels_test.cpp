#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <string>
#include <utility>
#include <vector>

#include "scene/hall.h"
#include "scene/population.h"

namespace crowdtide {
namespace {

/// Two floors, one over the other, and a stair of 2 m by 4 m that rises 3 m.
Scene house(std::vector<std::string> overrides = {}) {
  return parse_scene(R"toml([levels]
    ground = { walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))" }
    loft = { walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))", height = 3 }
    [stairs.main]
    from = "ground"
    to = "loft"
    bottom = "LINESTRING (8 2, 8 4)"
    top = "LINESTRING (12 2, 12 4)"
    [exits]
    door = { level = "ground", area = "POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))" }
    [crowds]
    guests = { level = "loft", area = "POLYGON ((0 5, 5 5, 5 10, 0 10, 0 5))", count = 120 }
  )toml",
                     {"", std::move(overrides), {}});
}

std::string loft_from(double x) {
  return fmt::format("levels.loft.walkable=POLYGON (({0} 0, 20 0, 20 10, 0 10, 0 5, {0} 5, {0} 0))", x);
}

}  // namespace

TEST_CASE("a stair's ends may be drawn in any direction, and its levels named in any order", "[levels]") {
  const std::string bottom = GENERATE("8 2, 8 4", "8 4, 8 2");
  const std::string top = GENERATE("12 2, 12 4", "12 4, 12 2");
  const std::string levels = GENERATE("from = 'ground', to = 'loft'", "from = 'loft', to = 'ground'");
  const Scene scene = house({fmt::format(
      "stairs.main={{ {}, bottom = 'LINESTRING ({})', top = 'LINESTRING ({})' }}", levels, bottom, top)});
  const Flight flight = scene.levels.at(2).flight.value();
  CHECK((flight.lower == 0 && flight.upper == 1));
  CHECK((flight.bottom.from == Point(8, 4) && flight.bottom.to == Point(8, 2)));
  CHECK((flight.top.from == Point(12, 4) && flight.top.to == Point(12, 2)));
  CHECK(area(scene.levels[2].floor) == 8.0);
}

TEST_CASE("a stair is walled off from each floor, except at the end that is on it", "[levels]") {
  const Scene scene = house();
  for (const int level : {0, 1}) {
    const Region& floor = scene.levels[level].floor;
    CHECK(area(floor) == Approx(192.0).margin(0.05));
    CHECK(contains(floor, {7.999, 3}) == (level == 0));
    CHECK(contains(floor, {12.001, 3}) == (level == 1));
    CHECK_FALSE(contains(floor, {10, 1.999}));
    CHECK_FALSE(contains(floor, {10, 4.001}));
    CHECK(contains(floor, {10, 4.01}));
  }
}

TEST_CASE("speeds along a stair are converted to plan", "[levels]") {
  const Surface stair = house({"stairs.main.speed_up=0.5", "stairs.main.speed_down=0.75"}).surfaces.at(0);
  // The stair is a 3-4-5 triangle.
  CHECK(stair.gait.absolute);
  CHECK(stair.gait.up == Approx(0.4));
  CHECK(stair.gait.down == Approx(0.6));
  CHECK(height_at(stair, {8.1, 3}) == 0.0);
  CHECK(height_at(stair, {10.1, 3}) == Approx(1.5));
  CHECK(height_at(stair, {12, 3}) == Approx(3.0));
  CHECK(house({"stairs.main.speed_up=0.5"}).surfaces[0].gait.down == Approx(0.4 * 0.55 / 0.45));
  CHECK_FALSE(house().surfaces[0].gait.absolute);
}

TEST_CASE("a stair starts at the height of the slope that leads to it", "[levels]") {
  const std::string ends =
      GENERATE("low = [0, 3], high = [8, 3]", "low = 'LINESTRING (0 9, 0 0)', high = 'POINT (8 7)'");
  const Scene scene = house(
      {"slopes.rise={ level = 'ground', area = 'POLYGON ((0 2, 8 2, 8 4, 0 4, 0 2))', high_height = 1, " +
       ends + " }"});
  CHECK(height_at(scene, 0, {2, 3}) == Approx(0.25));
  CHECK(height_at(scene, 0, {2, 6}) == 0.0);
  CHECK(height_at(scene, 2, {8.01, 3}) == Approx(1.0).margin(0.01));
  CHECK(scene.surfaces.back().gradient == Approx(0.5).margin(0.01));
}

TEST_CASE("a stair may miss its floor by 5 cm either way", "[levels]") {
  CHECK_NOTHROW(house({loft_from(GENERATE(11.95, 12.0, 12.05))}));
}

TEST_CASE("the origin covers every floor, and a stair that overhangs them", "[levels]") {
  const Scene scene = house({"levels.loft.walkable=POLYGON ((-4.5 0, 20 0, 20 10, -4.5 10, -4.5 0))",
                             "stairs.main.bottom=LINESTRING (8 -1.5, 8 4)"});
  CHECK(scene.origin == Point(-5, -2));
  CHECK(scene.levels[2].flight->bottom.to == Point(13, 0.5));
  CHECK(bounds(scene.exits[0].area).min == Point(5, 2));
}

TEST_CASE("a crowd or an obstacle on one level takes no room on another", "[levels]") {
  const std::string room = "area = 'POLYGON ((0 5, 5 5, 5 10, 0 10, 0 5))'";
  const std::vector<Person> alone = populate(house()).people;
  for (const std::string& change : {"crowds.more={ level = 'ground', count = 120, " + room + " }",
                                    "obstacles.stage={ level = 'ground', " + room + " }"}) {
    CHECK(populate(house({change})).people.at(119).position == alone.at(119).position);
  }
  const Scene scene = house({"crowds.guests={ level = 'main', count = 9 }",
                             "crowds.guests.area=POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"});
  CHECK(contains(rectangle({{8, 2}, {12, 4}}), populate(scene).people.back().position));
}

TEST_CASE("a faulty stair or slope is named", "[levels][faults]") {
  const std::string slope = "slopes.s={ area = 'POLYGON ((0 0, 20 0, 20 10, 0 0))', low = [0, 0], ";
  const std::string second =
      "{ from = 'ground', to = 'loft', bottom = 'LINESTRING (9 3, 9 5)', top = 'LINESTRING (11 3, 11 5)' }";
  const std::vector<Mistake> mistakes{
      {loft_from(12.06), "stairs.main.top", "the top of \"main\" joins nothing"},
      {"levels.ground.obstacles=POLYGON ((7 2.3, 8 2.3, 8 4, 7 4, 7 2.3))", "stairs.main.bottom",
       "0.30 m of it"},
      {"stairs.main.top=LINESTRING (9 2, 9 4)", "stairs.main.top", "only 1 m apart"},
      {"stairs.main.top=LINESTRING (10 3, 14 3)", "stairs.main.top", "convex"},
      {"stairs.main.to=ground", "stairs.main.to", "same level"},
      {"stairs.main.to=lift", "stairs.main.to", "Did you mean \"loft\"?"},
      {"ramps.second=" + second, "ramps.second", R"("second" overlaps "main")"},
      {"exits.door.level=false", "exits.door.level", "several levels"},
      {"exits.door.level=main", "exits.door.area", "outside the floor of \"main\""},
      {"levels.main.walkable=POLYGON ((0 0, 1 0, 1 1, 0 0))", "stairs.main", "taken by levels.main"},
      {"levels.loft.walkable=POLYGON ((9000 0, 9001 0, 9001 1, 9000 0))", "levels.loft.walkable", "8 km"},
      {slope + "high = [9, 0], high_height = 1, level = 'main' }", "slopes.s.level", "cannot be on a stair"},
      {slope + "high = [9, 0], high_height = 1, level = 'loft' }", "slopes.s.high_height",
       "below the low end"},
      {slope + "high = [0, 0], high_height = 1, level = 'ground' }", "slopes.s.high", "nobody can walk"},
  };
  for (const Mistake& mistake : mistakes) {
    sole_fault(faults_of([&] { house({mistake.text}); }), mistake);
  }
  CHECK_THROWS_WITH(house({slope + "high = [20, 0], high_height = 20, level = 'ground' }",
                           "slopes.s.area=POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))"}),
                    Catch::Contains("below its bottom"));
}

TEST_CASE("a scene has at most 250 levels and stairs", "[levels][faults]") {
  std::vector<std::string> floors;
  for (int i = 3; i <= 250; ++i) {
    floors.push_back(fmt::format("levels.l{}.walkable=POLYGON ((0 0, 1 0, 1 1, 0 0))", i));
  }
  CHECK_THROWS_WITH(house(floors), Catch::Contains("251 levels"));
  floors.pop_back();
  CHECK(house(floors).levels.size() == 250);
}

}  // namespace crowdtide
