#include <fmt/format.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "geometry/operations.h"
#include "geometry/point_grid.h"
#include "geometry/region_index.h"
#include "scene/hall.h"
#include "scene/population.h"

namespace crowdtide {
namespace {

/// A block in the hall, 15.2 m wide, whose rows run from y = 17.6 down to 2.4 and rise from x = 12.
Scene stand(const std::string& keys, std::vector<std::string> overrides = {}) {
  return hall_with("[seats.stand]\nfront = 'LINESTRING (12 17.6, 12 2.4)'\n" + keys, std::move(overrides));
}

Scene arena(std::vector<std::string> overrides = {}) {
  return parse_scene(R"toml([bowls]
    main = { size = [40, 30], corner_radius = 8, sectors = 12, equal_at = 4 }
    [levels.ground]
    walkable = { bowl = "main", from = 0, to = 20 }
    obstacles = { bowl = "main", from = 15, to = 15.2 }
    openings = { shape = "POLYGON ((-1 14, 1 14, 1 16, -1 16, -1 14))", repeat = { bowl = "main", every = 4, first = 1 } }
    [seats]
    all = { bowl = "main", rows = 10 }
    [gates.door]
    line = "LINESTRING (-1 15.1, 1 15.1)"
    repeat = { bowl = "main", every = 4, first = 1 }
    [exits.street]
    area = "POLYGON ((-1 18, 1 18, 1 19, -1 19, -1 18))"
    repeat = { bowl = "main", every = 2 }
    [crowds]
    fans = { seats = "all" }
  )toml",
                     {"", std::move(overrides), {}});
}

/// True if a body of 0.2 m at each place touches neither a wall, nor a seat, nor its neighbours.
bool has_elbow_room(const Scene& scene, const Seating& seating) {
  const RegionIndex floor(scene.levels[seating.level].floor);
  const RegionIndex rows(seating.rows);
  PointGrid others(0.4, seating.places.size());
  return std::ranges::all_of(seating.places, [&](Point place) {
    bool alone = true;
    others.for_each_near(place, [&](std::size_t /*other*/, double /*distance*/) { alone = false; });
    others.add(place);
    return alone && floor.contains(place) && !floor.nearest_boundary(place, 0.2) && !rows.contains(place) &&
           !rows.nearest_boundary(place, 0.2);
  });
}

}  // namespace

TEST_CASE("each row may have its own runs, as in the X-shaped sector of 408 seats", "[seats]") {
  std::string runs;
  for (int row = 0; row < 17; ++row) {
    const int k = std::abs(row - 8);
    runs += fmt::format("[{0}, 1.6, {1}, 1.6, {0}],", 12 - k, 2 * k);
  }
  const Scene scene = stand("rake = 24\nruns = [" + runs + "]");
  const Seating& seating = scene.seats.at(0);
  CHECK(seating.places.size() == 408);
  CHECK(seating.rows.size() == 17 * 3 - 1);
  CHECK(has_elbow_room(scene, seating));
  CHECK(glm::distance(seating.places.at(4), Point(12.25, 17.6 - 2 - 1.6 - 0.25)) < 1e-4);
  CHECK(area(seating.rows) == Approx(408 * 0.5 * 0.3).epsilon(1e-4));
  CHECK(area(scene.queues.at(0).area) == Approx(408 * 0.5 * 0.8).epsilon(1e-4));
  CHECK(scene.queues[0].area.size() == 4);
  CHECK(scene.penalties.at(0).cost == 1.6);
  CHECK(height_at(scene, 0, seating.places.back()) ==
        Approx(16 * 0.8 * std::tan(24 * std::numbers::pi / 180)));
}

TEST_CASE("aisles are given by place, or by the seats between them", "[seats]") {
  CHECK(stand("rows = 2").seats[0].places.size() == 2 * 30);
  CHECK(stand("rows = 2\naisles = [7.6, 0.6]").seats[0].places.size() == 2 * (11 + 14));
  CHECK(stand("rows = 2\nseats_between_aisles = 8").seats[0].places.size() == 2 * 24);
  CHECK(stand("rows = 5\nruns = [[3], [0, 1, 4]]").seats[0].places.size() == 17);
}

TEST_CASE("a pillar takes the seats under it, with a warning", "[seats]") {
  const Scene scene = stand("rows = 2\nruns = [[30]]",
                            {"levels.ground.obstacles=POLYGON ((12 16.6, 14 16.6, 14 18, 12 18, 12 16.6))"});
  CHECK(scene.seats[0].places.size() == 56);
  CHECK_THAT(scene.warnings.at(0), Catch::Contains("4 seats"));
}

TEST_CASE("a stair among the seats gets a gangway to the nearer aisle", "[seats]") {
  const Scene scene =
      stand("level = 'ground'\nrows = 12\naisles = [14.6]",
            {"exits.north.level=ground", "crowds.audience.level=ground",
             "levels.cellar.walkable=POLYGON ((18 0, 30 0, 30 20, 18 20, 18 0))",
             "ramps.way={ from = 'ground', to = 'cellar', bottom = 'LINESTRING (16 7, 16 9)', "
             "top = 'LINESTRING (18 7, 18 9)' }"});
  const Region& rows = scene.seats[0].rows;
  CHECK(intersect(rows, rectangle({{14.81, 2.4}, {16, 9}})).empty());
  CHECK(intersect(rows, rectangle({{14.81, 5.81}, {19.19, 10.19}})).empty());
  CHECK(contains(rows, {18.2, 5}));
}

TEST_CASE("crowds take different seats, which the seed chooses", "[seats]") {
  const auto seats_taken = [](std::uint64_t seed, const std::string& second) {
    const Scene scene = parse_scene(
        stand("rows = 10\n[crowds.a]\nseats = 'stand'\noccupancy = 0.25\n" + second).resolved_text,
        {"", {}, seed});
    std::set<std::pair<double, double>> taken;
    for (const Crowd& crowd : scene.crowds) {
      std::ranges::for_each(crowd.positions, [&](Point place) { taken.emplace(place.x, place.y); });
    }
    return taken;
  };
  CHECK(seats_taken(1, "").size() == 75);
  CHECK(seats_taken(1, "") != seats_taken(2, ""));
  CHECK(seats_taken(1, "[crowds.b]\nseats = 'stand'\noccupancy = 0.75").size() == 300);
}

TEST_CASE("a scattered crowd keeps out of the seats", "[seats]") {
  const Scene scene = stand("rows = 10", {"crowds.audience.area=POLYGON ((11 1, 21 1, 21 9, 11 9, 11 1))"});
  const RegionIndex rows(scene.seats[0].rows);
  CHECK(std::ranges::none_of(populate(scene).people, [&](const Person& person) {
    return rows.contains(person.position) || rows.nearest_boundary(person.position, 0.198);
  }));
}

TEST_CASE("round a bowl, gates are numbered, areas are joined and a fence has gaps", "[bowls]") {
  const Scene scene = arena();
  REQUIRE(scene.gates.size() == 3);
  CHECK(scene.gates[2].name == "door-9");
  CHECK(glm::distance(middle(scene.gates[2].line) + scene.origin, Point(-35.1, 0)) < 1e-4);
  CHECK(area(scene.exits.at(0).area) == Approx(6 * 2.0).epsilon(1e-4));
  REQUIRE(scene.levels[0].floor.size() == 1);
  CHECK(scene.levels[0].floor[0].holes.size() == 1 + 3);
  CHECK(scene.queues.at(0).area.size() == 12);
  CHECK(has_elbow_room(scene, scene.seats[0]));
  CHECK(arena({"bowls.main.centre=[500000, 5700000]"}).seats[0].places == scene.seats[0].places);
}

TEST_CASE("a faulty bowl or block of seats is named", "[seats][bowls][faults]") {
  const std::string block = "seats.b={ front = 'LINESTRING (0 24, 4 24)', ";
  const std::vector<Mistake> mistakes{
      {"bowls.main={ corner_radius = 0, sectors = 200 }", "bowls.main", "narrows to nothing"},
      {"bowls.main.corner_radius=16", "bowls.main.corner_radius", "0 to 15"},
      {"bowls.main.size=40", "bowls.main.size", "two numbers"},
      {"levels.ground.walkable.from=20", "levels.ground.walkable.to", "no width"},
      {"gates.door.repeat.bowl=mian", "gates.door.repeat.bowl", "\"main\""},
      {"gates.door.repeat.first=12", "gates.door.repeat.first", "0 to 11"},
      {"gates.door.repeat.every=1", "gates.door.line", "outside the floor in sector 2"},
      {"gates.door-5.line=LINESTRING (0 24, 4 24)", "gates.door-5", "taken by gates.door"},
      {"seats.all.clear_way=0.8", "seats.all.clear_way", "no room for seats"},
      {"seats.all.aisle_width=40", "seats.all", "no seat fits"},
      {"seats.all={ from = 8000, seat_width = 5, row_depth = 10 }", "seats.all", "beyond the floor"},
      {"seats.all.from=50", "seats.all", "outside the floor"},
      {"seats.all={ rows = 1000, row_depth = 10, seat_width = 0.3 }", "seats.all", "a scene holds"},
      {"seats.all={ rise = 0.3, rake = 20 }", "seats.all.rake", "together with rise"},
      {block + "runs = [[4, 1, 3]] }", "seats.b.runs[0]", "4.500 m long"},
      {block + "runs = [[4], [4]], rows = 1 }", "seats.b.rows", "2 rows"},
      {block + "runs = [[4]], aisles = [1] }", "seats.b.aisles", "together with runs"},
      {"crowds.fans.seats=al", "crowds.fans.seats", "\"all\""},
      {"crowds.fans.count=5", "crowds.fans.count", "together with seats"},
      {"crowds.more={ seats = 'all', occupancy = 0.1 }", "crowds.more.seats", "leave 0 free"},
      {"crowds.more.positions=[[2, 15.65]]", "crowds.more.positions[0]", "obstacle"},
  };
  for (const Mistake& mistake : mistakes) {
    sole_fault(faults_of([&] { arena({mistake.text}); }), mistake);
  }
}

TEST_CASE("the stadium has the seats that its dimensions imply", "[bowls]") {
  struct Tier {
    double from;
    int rows;
    int lost;  ///< To each vomitory: five rows of 3.2 m.
  };
  const std::vector<Tier> tiers{{0, 30, 0}, {21, 25, 32}, {36, 21, 32}};
  const Scene scene = load_scene(CROWDTIDE_STADIUM);
  for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
    int seats = -48 * tiers[tier].lost;
    for (int row = 0; row < tiers[tier].rows; ++row) {
      const double length = 385.4 + 2 * std::numbers::pi * (tiers[tier].from + 0.8 * row + 0.4);
      seats += 48 * static_cast<int>((length / 48 - 1.2) / 0.5);
    }
    CHECK(scene.crowds.at(tier).count == Approx(seats).epsilon(0.02));
    CHECK(has_elbow_room(scene, scene.seats.at(tier)));
  }
  CHECK(populate(scene).placed == Approx(70'560).epsilon(0.01));
  CHECK(scene.gates.size() == 24);
  CHECK(scene.warnings.empty());
  for (const Surface& surface : scene.surfaces) {
    if (scene.levels[surface.level].flight) {
      CHECK(surface.gradient == Approx(surface.tread > 0.0 ? 0.17 / 0.3 : 0.0).margin(0.005));
    }
  }
  CHECK(populate(load_scene(CROWDTIDE_STADIUM, {"ingress", {}, {}})).people.size() == 70'000);
}

}  // namespace crowdtide
