#include "engine/crowd_tables.h"

#include <algorithm>
#include <utility>

#include "engine/archive.h"
#include "engine/surface_tables.h"
#include "engine/timetable.h"
#include "geometry/region_index.h"

namespace crowdtide {
namespace {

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

AgentState place_agents(const Atlas& atlas, const Population& population, const FirstLegs& first_legs) {
  const Scene& scene = atlas.scene();
  const RegionIndex floor(atlas.floor());
  AgentState state;
  state.motion.resize(population.placed);
  state.stance.resize(population.placed);
  state.pace.resize(population.placed);
  state.trip.resize(population.placed);
  for (int id = 0; id < population.placed; ++id) {
    const Person& person = population.people[id];
    // The filter needs a heading, so with it people spend their first step finding one.
    const kernels::Recruit recruit{
        id,
        first_legs[person.crowd][person.route] - (person.delay > 0 ? 1 : 0),
        to_place(off_the_wall(atlas.lay(scene.crowds[person.crowd].level, person.position), floor)),
        static_cast<float>(person.radius),
        static_cast<float>(person.speed),
        scene.model.density_filter ? 0.0f : 1.0f};
    recruit.write({state.motion.data(), state.stance.data(), state.pace.data(), state.trip.data()}, id,
                  first_tick_from(person.delay));
  }
  return state;
}

void upload_parties(const Population& population, DeviceMemory& memory, kernels::Parties& tables) {
  if (population.parties.empty()) {
    return;
  }
  std::vector<kernels::Membership> memberships(population.people.size());
  for (const auto [first, size] : population.parties) {
    // A branch that changes the arrivals may have given these ids to others.
    if (first + size <= std::ssize(memberships) &&
        population.people[first].crowd == population.people[first + size - 1].crowd) {
      for (int id = first; id < first + size; ++id) {
        memberships[id] = {first, first + size, static_cast<float>(population.people[id].speed)};
      }
    }
  }
  tables = {memory.copy(memberships), memory.zeros<kernels::Whereabouts<1>>(memberships.size())};
}

}  // namespace

CrowdTables::CrowdTables(const Ground& ground, const Population& population, const Navigator& navigator,
                         kernels::Backend& backend, kernels::World& world)
    : ground_(&ground),
      backend_(&backend),
      routes_(backend),
      people_(backend),
      puppet_(routes_.copy(std::vector<kernels::Puppet>(1))),
      legs_(upload_routes(ground, navigator, routes_, world)) {
  world.routes.puppet = puppet_;
  for (int id = population.placed; std::cmp_less(id, population.people.size());
       id = entrances_.back().end_id) {
    const int crowd = population.people[id].crowd;
    std::vector<Point> spots = population.entry_spots[crowd];
    for (Point& spot : spots) {
      spot = ground.atlas().lay(ground.atlas().scene().crowds[crowd].level, spot);
    }
    entrances_.push_back(open_entrance(population, id, spots));
    entrance_crowds_.push_back(crowd);
  }
  upload_people(population, place_agents(ground.atlas(), population, legs_.first_legs), world);
}

kernels::Entrance CrowdTables::grow(const Population& population, int count, const std::vector<Point>& spots,
                                    int slots_used, kernels::World& world) {
  const kernels::Entrance entrance =
      open_entrance(population, static_cast<int>(population.people.size()) - count, spots);
  entrance_crowds_.push_back(unscheduled);
  const kernels::AgentArrays& old = world.current;
  upload_people(population,
                {download(*backend_, old.motion, slots_used), download(*backend_, old.stance, slots_used),
                 download(*backend_, old.pace, slots_used), download(*backend_, old.trip, slots_used),
                 download(*backend_, world.adaptation.habits,
                          world.adaptation.habits != nullptr ? entrance.next_id : 0)},
                world);
  return entrance;
}

void CrowdTables::reseat(const Population& population, std::vector<int> entrance_crowds,
                         std::vector<Place> spots, kernels::World& world) {
  entrance_crowds_ = std::move(entrance_crowds);
  spots_ = std::move(spots);
  upload_people(population, {}, world);
}

void CrowdTables::carry_over(const CrowdTables& old, const Population& before, const Population& after,
                             int slots_used, const kernels::World& world) {
  if (slots_used == 0) {
    return;
  }
  std::vector<kernels::Trip<1>> trips = download(*backend_, world.current.trip, slots_used);
  const std::int32_t now = download(*backend_, world.ledger, 1).front().tick;
  for (kernels::Trip<1>& trip : trips) {
    const int old_leg = trip.leg.value;
    if (old_leg < 0) {
      continue;
    }
    const Person& person = after.people[trip.id.value];
    const int first = legs_.first_legs[person.crowd][person.route];
    const int walked = old_leg - old.legs_.first_legs[person.crowd][before.people[trip.id.value].route];
    const auto crowd_in = [&](const CrowdTables& tables) -> const Crowd& {
      return tables.ground_->atlas().scene().crowds[person.crowd];
    };
    if (walked >= 0 && !same_routes(crowd_in(old), crowd_in(*this))) {
      trip.leg = first;
      trip.mark = now;
      continue;
    }
    trip.leg = first + walked;
    if (const int release = old.releases()[old_leg]; release != releases()[first + walked]) {
      // A mark that the release set no longer tells when the person's own dwell would have ended.
      trip.mark = std::max(trip.mark.value == release ? now : trip.mark.value, releases()[first + walked]);
    }
  }
  backend_->upload(world.current.trip, trips.data(), trips.size() * sizeof(trips.front()));
}

void CrowdTables::transfer(Archive& archive, const kernels::World& world, std::size_t people) {
  // A branch may be the first to adapt.
  if (world.adaptation.habits != nullptr && archive.may_have("habits")) {
    archive.device("habits", world.adaptation.habits, people);
  }
  archive.device("puppet", puppet_, 1);
}

/// For the people from `first_id` on who are of one crowd.
kernels::Entrance CrowdTables::open_entrance(const Population& population, int first_id,
                                             const std::vector<Point>& spots) {
  constexpr double elbow_room = 0.1;
  const int crowd = population.people[first_id].crowd;
  int end_id = first_id;
  double radius = 0.0;
  for (; std::cmp_less(end_id, population.people.size()) && population.people[end_id].crowd == crowd;
       ++end_id) {
    radius = std::max(radius, population.people[end_id].radius);
  }
  const auto first_spot = static_cast<int>(spots_.size());
  std::ranges::transform(spots, std::back_inserter(spots_), to_place);
  return {first_id,   end_id,
          first_spot, static_cast<int>(spots.size()),
          0,          static_cast<float>(2 * radius + elbow_room),
          0,          0};
}

void CrowdTables::upload_people(const Population& population, const AgentState& state,
                                kernels::World& world) {
  DeviceMemory memory(*backend_);
  const std::size_t slots =
      std::max<std::size_t>(population.people.size(), 1) + ghost_slots(*ground_, population.people.size());
  world.capacity = static_cast<int>(slots);
  world.current = {memory.copy(state.motion, slots), memory.copy(state.stance, slots),
                   memory.copy(state.pace, slots), memory.copy(state.trip, slots)};
  world.sorted = {memory.zeros<kernels::Motion<1>>(slots + kernels::window_overrun),
                  memory.zeros<kernels::Stance<1>>(slots), memory.zeros<kernels::Pace<1>>(slots),
                  memory.zeros<kernels::Trip<1>>(slots)};
  world.hash.tickets = memory.zeros<kernels::SpatialHash::Ticket>(slots);
  world.hash.ids = memory.zeros<std::int32_t>(slots);
  world.slot_surfaces = memory.zeros<std::int32_t>(ground_->paving().empty() ? 0 : slots);
  if (adapts(ground_->atlas().scene())) {
    world.adaptation.habits = memory.copy(state.habits, population.people.size());
    world.adaptation.opinions = memory.zeros<std::int32_t>(population.people.size());
    world.adaptation.bearings = memory.zeros<kernels::Bearing<1>>(slots);
  }
  upload_parties(population, memory, world.parties);

  std::vector<kernels::Newcomer> newcomers;
  if (!entrance_crowds_.empty()) {
    std::ranges::transform(population.people, std::back_inserter(newcomers), [&](const Person& person) {
      return kernels::Newcomer{first_step_from(person.due, ground_->atlas().scene().time_step),
                               legs_.first_legs[person.crowd][person.route],
                               static_cast<float>(person.radius), static_cast<float>(person.speed)};
    });
  }
  world.arrivals.newcomers = memory.copy(newcomers);
  world.arrivals.spots = memory.copy(spots_);
  people_ = std::move(memory);
}

}  // namespace crowdtide
