#include "scene/population.h"

#include <fmt/format.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <limits>

#include "scene/hall.h"

namespace crowdtide {
namespace {

/// By brute force; negative when no two bodies touch.
double worst_overlap(const std::vector<Person>& people) {
  double worst = -std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < people.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const double apart = std::hypot(people[i].position.x - people[j].position.x,
                                      people[i].position.y - people[j].position.y);
      worst = std::max(worst, people[i].radius + people[j].radius - apart);
    }
  }
  return worst;
}

bool stand_clear(const std::vector<Person>& people, const Region& floor) {
  const std::vector<Segment> walls = edges(floor);
  return std::ranges::all_of(people, [&](const Person& person) {
    return contains(floor, person.position) && std::ranges::all_of(walls, [&](const Segment& wall) {
             return distance(wall, person.position) >= person.radius - 0.001;
           });
  });
}

/// A scene whose crowd fills the whole of `floor`.
Scene filled(const std::string& floor, int count) {
  return hall_with("", {"levels.ground.walkable=" + floor, "exits.north.area=" + floor,
                        "crowds.audience.area=" + floor, fmt::format("crowds.audience.count={}", count)});
}

}  // namespace

TEST_CASE("people stand in their area, clear of walls, obstacles and each other", "[population]") {
  const int count = GENERATE(1, 100, 270, 400, 540);
  const std::string radius = GENERATE("0.2", "{ mean = 0.19, deviation = 0.02 }");
  CAPTURE(count, radius);
  const Scene scene =
      hall_with(R"toml([obstacles.stage]
    area = "POLYGON ((0 0, 3 0, 3 3, 0 3, 0 0))"
    present = [[0, 60]])toml",
                {"levels.ground.obstacles=LINESTRING (5 3, 8 9)", "crowds.audience.radius=" + radius,
                 fmt::format("crowds.audience.count={}", count)});
  const std::vector<Person> people = populate(scene).people;
  REQUIRE(people.size() == static_cast<std::size_t>(count));
  CHECK(stand_clear(people, scene.levels[0].floor));
  CHECK(worst_overlap(people) < (count < 540 ? 1e-9 : 0.02));
  CHECK(std::ranges::all_of(people, [](const Person& person) {
    const double farthest = std::max(person.position.x, person.position.y);
    return farthest <= 10.0 && farthest > 3.1;
  }));
}

TEST_CASE("narrow and odd areas can be filled to 6 persons/m²", "[population]") {
  const auto [floor, square_metres, overlap] = GENERATE(table<std::string, int, double>({
      {"POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))", 100, 0.001},
      {"POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))", 1, 0.1},
      {"POLYGON ((0 0, 20 0, 20 0.5, 0 0.5, 0 0))", 10, 0.1},
      {"POLYGON ((0 0, 20 20, 20 21, 0 1, 0 0))", 20, 0.1},
      {"POLYGON ((0 0, 20 0, 0 3, 0 0))", 30, 0.1},
      {"POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 9 1, 9 9, 1 9, 1 1))", 36, 0.1},
      {"MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((7000 7000, 7004 7000, 7004 7004, 7000 7004, 7000 "
       "7000)))",
       20, 0.1},
  }));
  CAPTURE(floor);
  const Scene scene = filled(floor, 6 * square_metres);
  const std::vector<Person> people = populate(scene).people;
  CHECK(stand_clear(people, scene.levels[0].floor));
  CHECK(worst_overlap(people) < overlap);
}

TEST_CASE("nobody is left wedged in a nook", "[population]") {
  // Ten closets, each big enough for one, beside a room.
  std::string floor = "MULTIPOLYGON (((0 0, 10 0, 10 10, 0 10, 0 0))";
  for (int x = 0; x < 10; ++x) {
    floor += fmt::format(", (({0} 11, {0}.5 11, {0}.5 11.5, {0} 11.5, {0} 11))", x);
  }
  CHECK(worst_overlap(populate(filled(floor + ")", 615)).people) < 0.01);
}

TEST_CASE("a crowd is spread evenly over its area", "[population]") {
  const int count = GENERATE(4000, 20'000);
  const std::vector<Person> people = populate(filled("POLYGON ((0 0, 100 0, 0 100, 0 0))", count)).people;
  const auto in_tip =
      std::ranges::count_if(people, [](const Person& person) { return person.position.x > 50; });
  CHECK(in_tip == Approx(count / 4.0).epsilon(0.08));
}

TEST_CASE("crowds share an area until it is full", "[population]") {
  const std::string second =
      "[crowds.second]\narea = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))'\ncount = 300\n"
      "[crowds.guard]\npositions = [[5, 5]]";
  const std::vector<Person> people = populate(hall_with(second, {"crowds.audience.count=299"})).people;
  CHECK(worst_overlap(people) < 0.01);
  CHECK(people.back().position == Point(5, 5));
  CHECK_THROWS_WITH(populate(hall_with(second, {"crowds.audience.count=399"})),
                    Catch::Contains("crowds.second.count") && Catch::Contains("250 fit"));
}

TEST_CASE("the seed changes a crowd, and another crowd does not", "[population]") {
  const std::string other = "[crowds.other]\narea = 'POLYGON ((20 0, 30 0, 30 9, 20 0))'\ncount = 50";
  const auto last = [&](const std::string& change) {
    return populate(hall_with(other, {change})).people.back();
  };
  const Person person = last("simulation.seed=1");
  for (const char* change : {"crowds.audience.count=600", "crowds.audience=false"}) {
    CHECK(last(change).position == person.position);
    CHECK(last(change).speed == person.speed);
  }
  CHECK(last("simulation.seed=2").position != person.position);
}

TEST_CASE("speeds follow a normal law, cut off at three deviations", "[population]") {
  const std::vector<Person> people =
      populate(hall_with("speed = { mean = 1.5, deviation = 0.25 }\narrivals = { count = 100000 }")).people;
  const auto normal = [](double z) { return std::erfc(-z / std::sqrt(2.0)) / 2.0; };
  for (const double z : {-3.0, -2.0, -1.0, 0.0, 0.5, 1.5, 3.0}) {
    const auto slower =
        std::ranges::count_if(people, [z](const Person& person) { return person.speed < 1.5 + 0.25 * z; });
    CHECK(static_cast<double>(slower) / static_cast<double>(people.size()) ==
          Approx((normal(z) - normal(-3)) / (normal(3) - normal(-3))).margin(0.005));
  }
}

TEST_CASE("arrivals follow those placed, at even intervals and in order of time", "[population]") {
  const Population population = populate(
      hall_with("arrivals = [{ from = 10, to = 50, count = 4 }, { from = 0, to = 30, per_minute = 4 }]",
                {"crowds.audience.count=1"}));
  std::vector<double> due;
  std::ranges::transform(population.people, std::back_inserter(due), &Person::due);
  CHECK(population.placed == 1);
  CHECK(due == std::vector<double>{0, 0, 10, 15, 20, 30, 40});
}

TEST_CASE("entry spots are clear of the walls and well apart", "[population]") {
  const auto [entrance, fewest] = GENERATE(table<std::string, std::size_t>({
      {"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))", 35},
      {"POLYGON ((0 0, 0.3 0, 0.3 20, 0 20, 0 0))", 22},
      {"POLYGON ((5 5, 5.01 5, 5 5.01, 5 5))", 1},
  }));
  CAPTURE(entrance);
  const Scene scene = hall_with("arrivals = { count = 5 }\nradius = { mean = 0.2, deviation = 0.02 }",
                                {"crowds.audience.count=0", "crowds.audience.area=" + entrance});
  const Population population = populate(scene);
  std::vector<Person> largest;
  for (const Point spot : population.entry_spots.at(0)) {
    CHECK(contains(scene.crowds[0].area, spot));
    largest.push_back({.radius = 0.26, .position = spot});
  }
  CHECK(largest.size() >= fewest);
  CHECK(stand_clear(largest, scene.levels[0].floor));
  CHECK(worst_overlap(largest) <= -0.1);
}

TEST_CASE("an area that hugs a wall has no room", "[population]") {
  const std::string strip = "crowds.audience.area=POLYGON ((0 0, 0.1 0, 0.1 20, 0 20, 0 0))";
  CHECK_THROWS_WITH(populate(hall_with("", {strip, "crowds.audience.count=3"})), Catch::Contains("0 fit"));
  CHECK_THROWS_WITH(populate(hall_with("arrivals = { count = 5 }", {strip, "crowds.audience.count=0"})),
                    Catch::Contains("step in"));
}

}  // namespace crowdtide
