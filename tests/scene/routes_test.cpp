#include <catch2/catch.hpp>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "scene/hall.h"
#include "scene/population.h"

namespace crowdtide {
namespace {

Scene branching() {
  return hall_with(R"toml(arrivals = { count = 900 }
    route = [
      { branches = [{ share = 0.3, route = "bar" }, { share = 0.7 }, { share = 0, route = "pen" }] },
      "pen",
      { branches = [
        { share = 0.9, route = "north" },
        { share = 0.1, route = [{ branches = [{ share = 0.5, route = "bar" }, { share = 0.5 }] }] },
      ] },
    ]
    [waypoints]
    bar = { point = [20, 5], dwell = "2min" }
    pen = { area = "POLYGON ((20 10, 40 10, 40 15, 20 15, 20 10))", release = "5min" }
  )toml");
}

}  // namespace

TEST_CASE("branches are multiplied out, and those that nobody takes are dropped", "[routes]") {
  const std::vector<Route> expected{{0.27, {0, 1}, 0}, {0.015, {0, 1, 0}, {}}, {0.015, {0, 1}, {}},
                                    {0.63, {1}, 0},    {0.035, {1, 0}, {}},    {0.035, {1}, {}}};
  const std::vector<Route> routes = branching().crowds[0].routes;
  REQUIRE(routes.size() == expected.size());
  for (std::size_t i = 0; i < routes.size(); ++i) {
    CHECK(routes[i].share == Approx(expected[i].share));
    CHECK(routes[i].waypoints == expected[i].waypoints);
    CHECK(routes[i].exit == expected[i].exit);
  }
}

TEST_CASE("at every moment each route has its share, to within one person", "[routes]") {
  const Scene scene = branching();
  Population population = populate(scene);
  for (int i = 0; i < 200; ++i) {
    add_people(scene, 0, 1, 60.0, population);
  }
  const std::vector<Route>& routes = scene.crowds[0].routes;
  std::vector<int> dealt(routes.size());
  int people = 0;
  for (const Person& person : population.people) {
    ++dealt.at(person.route);
    ++people;
    for (std::size_t i = 0; i < routes.size(); ++i) {
      REQUIRE(std::abs(dealt[i] - routes[i].share * people) < 0.9999);
    }
  }
  CHECK(dealt == std::vector{324, 18, 18, 756, 42, 42});
}

TEST_CASE("waypoints hold people for a time, or until one", "[routes]") {
  const std::vector<Waypoint> waypoints = branching().waypoints;
  CHECK(waypoints[0].dwell.mean() == 120.0);
  CHECK(area(waypoints[1].area) == 50.0);
  CHECK(waypoints[1].release == 300.0);
}

}  // namespace crowdtide
