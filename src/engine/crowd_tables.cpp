#include "engine/crowd_tables.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/behaviour.h"
#include "engine/timetable.h"
#include "geometry/region_index.h"

namespace crowdtide {
namespace {

/// Returns each crowd's row.
std::vector<int> upload_behaviours(const Scene& scene, DeviceMemory& memory, kernels::World& world) {
  std::vector<std::string> names;
  std::vector<kernels::Behaviour> behaviours;
  std::vector<int> rows;
  for (const Crowd& crowd : scene.crowds) {
    rows.push_back(static_cast<int>(std::ranges::find(names, crowd.steering) - names.begin()));
    if (std::cmp_equal(rows.back(), names.size())) {
      names.push_back(crowd.steering);
      const auto& added =
          behaviours.emplace_back(make_behaviour(scene.model, crowd.steering, scene.time_step));
      world.policies |= 1U << static_cast<unsigned>(added.policy);
      world.most_neighbours = std::max(world.most_neighbours, added.search.count);
      world.widest_search = std::max(world.widest_search, added.search.range);
    }
  }
  world.behaviours = memory.copy(behaviours);
  world.density_filter = scene.model.density_filter;
  return rows;
}

/// Returns each crowd's first leg.
std::vector<int> upload_routes(const Scene& scene, const Navigator& navigator, const std::vector<int>& rows,
                               DeviceMemory& memory, kernels::Routes& routes) {
  std::vector<kernels::Leg<1>> legs;
  std::vector<Line> lines;
  std::vector<int> first_legs;
  for (std::size_t crowd = 0; crowd < scene.crowds.size(); ++crowd) {
    first_legs.push_back(static_cast<int>(legs.size()));
    for (const Target& target : route_of(scene.crowds[crowd])) {
      const Waypoint* waypoint = target.waypoint ? &scene.waypoints[*target.waypoint] : nullptr;
      const double peak = waypoint != nullptr ? waypoint->peak.value_or(-1.0) : -1.0;
      legs.push_back({navigator.field_start(target), rows[crowd], waypoint != nullptr ? 0 : 1,
                      static_cast<float>(peak)});
      lines.push_back(to_line(waypoint != nullptr ? aim_line(*waypoint) : Segment{}));
    }
  }
  routes.legs = memory.copy(legs);
  routes.lines = memory.copy(lines);
  const kernels::Bits<1> low = kernels::scramble<1>(static_cast<std::uint32_t>(scene.seed));
  routes.seed = low.value ^ static_cast<std::uint32_t>(scene.seed >> 32U);
  return first_legs;
}

/// A wall is nothing to someone right on it, so they start a little inside.
Point off_the_wall(Point start, const RegionIndex& floor) {
  constexpr double hair = 0.001;
  if (!floor.nearest_boundary(start, hair)) {
    return start;
  }
  for (const double nudge : {0.01, 0.05, 0.2}) {
    for (const Point direction : {Point(1, 0), Point(0, 1), Point(-1, 0), Point(0, -1), Point(1, 1),
                                  Point(-1, 1), Point(-1, -1), Point(1, -1)}) {
      if (const Point moved = start + direction * nudge;
          floor.contains(moved) && !floor.nearest_boundary(moved, hair)) {
        return moved;
      }
    }
  }
  return start;
}

void upload_placed(const Scene& scene, const Population& population, const std::vector<int>& first_legs,
                   DeviceMemory& memory, kernels::World& world) {
  const RegionIndex floor(scene.levels.front().floor);
  std::vector<kernels::Motion<1>> motion(population.placed);
  std::vector<kernels::Stance<1>> stance(population.placed);
  std::vector<kernels::Pace<1>> pace(population.placed);
  std::vector<kernels::Trip<1>> trip(population.placed);
  for (int id = 0; id < population.placed; ++id) {
    const Person& person = population.people[id];
    // The filter needs a heading, so with it people spend their first step finding one.
    const kernels::Recruit recruit{id,
                                   first_legs[person.crowd],
                                   to_place(off_the_wall(person.position, floor)),
                                   static_cast<float>(person.radius),
                                   static_cast<float>(person.speed),
                                   scene.model.density_filter ? 0.0f : 1.0f};
    recruit.write({motion.data(), stance.data(), pace.data(), trip.data()}, id, 0);
  }
  const std::size_t slots = world.capacity;
  world.current = {memory.copy(motion, slots), memory.copy(stance, slots), memory.copy(pace, slots),
                   memory.copy(trip, slots)};
  world.sorted = {memory.zeros<kernels::Motion<1>>(slots), memory.zeros<kernels::Stance<1>>(slots),
                  memory.zeros<kernels::Pace<1>>(slots), memory.zeros<kernels::Trip<1>>(slots)};
  world.hash.tickets = memory.zeros<kernels::SpatialHash::Ticket>(slots);
  world.hash.ids = memory.zeros<std::int32_t>(slots);
}

std::vector<kernels::Entrance> upload_arrivals(const Scene& scene, const Population& population,
                                               const std::vector<int>& first_legs, DeviceMemory& memory,
                                               kernels::ArrivalTables& tables) {
  std::vector<kernels::Newcomer> newcomers(population.people.size());
  std::vector<kernels::Entrance> entrances;
  std::vector<Place> spots;
  for (int id = population.placed; std::cmp_less(id, population.people.size()); ++id) {
    const Person& person = population.people[id];
    if (id == population.placed || person.crowd != population.people[id - 1].crowd) {
      const std::vector<Point>& own = population.entry_spots[person.crowd];
      entrances.push_back({id, id, static_cast<int>(spots.size()), static_cast<int>(own.size()), 0,
                           first_legs[person.crowd], 0.0f, 0});
      std::ranges::transform(own, std::back_inserter(spots), to_place);
    }
    constexpr double elbow_room = 0.1;
    entrances.back().end_id = id + 1;
    entrances.back().clearance =
        std::max(entrances.back().clearance, static_cast<float>(2 * person.radius + elbow_room));
    newcomers[id] = {first_step_from(person.due, scene.time_step), static_cast<float>(person.radius),
                     static_cast<float>(person.speed)};
  }
  if (entrances.empty()) {
    newcomers.clear();
  }
  tables.newcomers = memory.copy(newcomers);
  tables.spots = memory.copy(spots);
  return entrances;
}

}  // namespace

std::vector<kernels::Entrance> upload_crowds(const Scene& scene, const Population& population,
                                             const Navigator& navigator, DeviceMemory& memory,
                                             kernels::World& world) {
  world.capacity = std::max(static_cast<int>(population.people.size()), 1);
  const std::vector<int> rows = upload_behaviours(scene, memory, world);
  const std::vector<int> first_legs = upload_routes(scene, navigator, rows, memory, world.routes);
  upload_placed(scene, population, first_legs, memory, world);
  return upload_arrivals(scene, population, first_legs, memory, world.arrivals);
}

}  // namespace crowdtide
