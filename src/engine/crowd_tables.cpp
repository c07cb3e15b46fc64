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
  std::vector<std::int32_t> crowds;
  std::vector<int> first_legs;
  for (std::size_t crowd = 0; crowd < scene.crowds.size(); ++crowd) {
    first_legs.push_back(static_cast<int>(legs.size()));
    for (const Target& target : route_of(scene.crowds[crowd])) {
      const Waypoint* waypoint = target.waypoint ? &scene.waypoints[*target.waypoint] : nullptr;
      const double peak = waypoint != nullptr ? waypoint->peak.value_or(-1.0) : -1.0;
      legs.push_back({navigator.field_start(target), rows[crowd], waypoint != nullptr ? 0 : 1,
                      static_cast<float>(peak)});
      crowds.push_back(static_cast<std::int32_t>(crowd));
      lines.push_back(to_line(waypoint != nullptr ? aim_line(*waypoint) : Segment{}));
    }
  }
  routes.legs = memory.copy(legs);
  routes.crowds = memory.copy(crowds);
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

AgentState place_agents(const Scene& scene, const Population& population,
                        const std::vector<int>& first_legs) {
  const RegionIndex floor(scene.levels.front().floor);
  AgentState state;
  state.motion.resize(population.placed);
  state.stance.resize(population.placed);
  state.pace.resize(population.placed);
  state.trip.resize(population.placed);
  for (int id = 0; id < population.placed; ++id) {
    const Person& person = population.people[id];
    // The filter needs a heading, so with it people spend their first step finding one.
    const kernels::Recruit recruit{id,
                                   first_legs[person.crowd],
                                   to_place(off_the_wall(person.position, floor)),
                                   static_cast<float>(person.radius),
                                   static_cast<float>(person.speed),
                                   scene.model.density_filter ? 0.0f : 1.0f};
    recruit.write({state.motion.data(), state.stance.data(), state.pace.data(), state.trip.data()}, id, 0);
  }
  return state;
}

}  // namespace

CrowdTables::CrowdTables(const Scene& scene, const Population& population, const Navigator& navigator,
                         kernels::Backend& backend, kernels::World& world)
    : scene_(&scene),
      backend_(&backend),
      routes_(backend),
      people_(backend),
      puppet_(routes_.copy(std::vector<kernels::Puppet>(1))),
      first_legs_(
          upload_routes(scene, navigator, upload_behaviours(scene, routes_, world), routes_, world.routes)) {
  world.routes.puppet = puppet_;
  for (int id = population.placed; std::cmp_less(id, population.people.size());
       id = entrances_.back().end_id) {
    open_entrance(population, id, population.entry_spots[population.people[id].crowd]);
  }
  upload_people(population, place_agents(scene, population, first_legs_), world);
}

kernels::Entrance CrowdTables::grow(const Population& population, const std::vector<Point>& spots,
                                    int slots_used, kernels::World& world) {
  open_entrance(population, entrances_.empty() ? population.placed : entrances_.back().end_id, spots);
  const kernels::AgentArrays& old = world.current;
  upload_people(population,
                {download(*backend_, old.motion, slots_used), download(*backend_, old.stance, slots_used),
                 download(*backend_, old.pace, slots_used), download(*backend_, old.trip, slots_used)},
                world);
  return entrances_.back();
}

/// For the people from `first_id` on who are of one crowd.
void CrowdTables::open_entrance(const Population& population, int first_id, const std::vector<Point>& spots) {
  constexpr double elbow_room = 0.1;
  const int crowd = population.people[first_id].crowd;
  int end_id = first_id;
  double radius = 0.0;
  for (; std::cmp_less(end_id, population.people.size()) && population.people[end_id].crowd == crowd;
       ++end_id) {
    radius = std::max(radius, population.people[end_id].radius);
  }
  entrances_.push_back({first_id, end_id, static_cast<int>(spots_.size()), static_cast<int>(spots.size()), 0,
                        first_legs_[crowd], static_cast<float>(2 * radius + elbow_room), 0});
  std::ranges::transform(spots, std::back_inserter(spots_), to_place);
}

void CrowdTables::upload_people(const Population& population, const AgentState& state,
                                kernels::World& world) {
  DeviceMemory memory(*backend_);
  const std::size_t slots = std::max<std::size_t>(population.people.size(), 1);
  world.capacity = static_cast<int>(slots);
  world.current = {memory.copy(state.motion, slots), memory.copy(state.stance, slots),
                   memory.copy(state.pace, slots), memory.copy(state.trip, slots)};
  world.sorted = {memory.zeros<kernels::Motion<1>>(slots), memory.zeros<kernels::Stance<1>>(slots),
                  memory.zeros<kernels::Pace<1>>(slots), memory.zeros<kernels::Trip<1>>(slots)};
  world.hash.tickets = memory.zeros<kernels::SpatialHash::Ticket>(slots);
  world.hash.ids = memory.zeros<std::int32_t>(slots);

  std::vector<kernels::Newcomer> newcomers;
  if (!entrances_.empty()) {
    std::ranges::transform(population.people, std::back_inserter(newcomers), [&](const Person& person) {
      return kernels::Newcomer{first_step_from(person.due, scene_->time_step),
                               static_cast<float>(person.radius), static_cast<float>(person.speed)};
    });
  }
  world.arrivals.newcomers = memory.copy(newcomers);
  world.arrivals.spots = memory.copy(spots_);
  people_ = std::move(memory);
}

}  // namespace crowdtide
