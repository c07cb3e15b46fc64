#include "scene/population.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <span>
#include <utility>

#include "scene/placement.h"
#include "scene/random.h"
#include "scene/standing_room.h"

namespace crowdtide {
namespace {

/// Streams go by name, so adding, removing or changing one crowd leaves the draws of the others alone.
Random stream_for(const Scene& scene, const Crowd& crowd, std::string_view purpose) {
  return Random(scene.seed).fork(crowd.name).fork(purpose);
}

/// Adds a person of the crowd for each time in `due`.
void draw_people(const Scene& scene, std::size_t crowd_index, std::string_view purpose,
                 const std::vector<double>& due, std::vector<Person>& people) {
  const Crowd& crowd = scene.crowds[crowd_index];
  Random radii = stream_for(scene, crowd, purpose).fork("radius");
  Random speeds = stream_for(scene, crowd, purpose).fork("speed");
  for (const double time : due) {
    people.push_back(
        {static_cast<int>(crowd_index), radii.draw(crowd.radius), speeds.draw(crowd.speed), time, {}});
  }
}

std::vector<double> arrival_times(const Crowd& crowd) {
  std::vector<double> times;
  for (const auto& [during, count] : crowd.arrivals) {
    for (int i = 0; i < count; ++i) {
      times.push_back(during.from + (during.to - during.from) * i / count);
    }
  }
  std::ranges::sort(times);
  return times;
}

/// Gives a position to everyone in `people`, who are those present at the start.
void place(const Scene& scene, std::vector<Person>& people, std::vector<Fault>& faults) {
  if (people.empty()) {
    return;
  }
  Placement placement(std::ranges::max(people, {}, &Person::radius).radius, people.size());
  std::vector<Person*> owners;  // Of each body.
  std::vector<std::span<Person>> members;

  // Given positions go first, so that every scattered crowd keeps clear of them.
  std::span<Person> rest = people;
  for (const Crowd& crowd : scene.crowds) {
    const std::span<Person> own = members.emplace_back(rest.first(static_cast<std::size_t>(crowd.count)));
    rest = rest.subspan(own.size());
    for (std::size_t i = 0; i < crowd.positions.size(); ++i) {
      placement.pin(crowd.positions[i], own[i].radius);
      owners.push_back(&own[i]);
    }
  }

  const Region floor = floor_at_start(scene);
  std::deque<StandingRoom> rooms;
  for (std::size_t index = 0; index < scene.crowds.size(); ++index) {
    const Crowd& crowd = scene.crowds[index];
    if (!is_scattered(crowd)) {
      continue;
    }
    const StandingRoom& room = rooms.emplace_back(crowd.area, floor, crowd.radius.mean);
    int fit = room.capacity(crowd.radius, placement.covered(room));
    if (crowd.count <= fit) {
      std::vector<double> radii(members[index].size());
      std::ranges::transform(members[index], radii.begin(), &Person::radius);
      fit = placement.scatter(room, radii, stream_for(scene, crowd, "places"));
      for (Person& person : members[index].first(static_cast<std::size_t>(fit))) {
        owners.push_back(&person);
      }
    }
    if (crowd.count > fit) {
      faults.push_back(overfull(crowd, room, fit));
    }
  }
  for (std::size_t body = 0; body < owners.size(); ++body) {
    owners[body]->position = placement.position(body);
  }
}

/// Spots that no timed obstacle ever covers or, failing those, any that are clear of the walls.
std::vector<Point> entry_spots(const Scene& scene, const Crowd& crowd, const Region& always_open,
                               std::vector<Fault>& faults) {
  const double radius = crowd.radius.most();
  for (const Region* floor : {&always_open, &scene.levels.front().floor}) {
    const StandingRoom room(crowd.area, *floor, radius);
    if (auto spots = find_entry_spots(room, radius, stream_for(scene, crowd, "entries")); !spots.empty()) {
      return spots;
    }
  }
  faults.push_back(
      {crowd.source,
       fmt::format("its area has no place {:.3g} m from the walls for arrivals to step in", radius),
       "Enlarge the area, or lower the radius"});
  return {};
}

}  // namespace

Population populate(const Scene& scene) {
  Population population;
  std::vector<Fault> faults;
  for (std::size_t index = 0; index < scene.crowds.size(); ++index) {
    const std::vector<double> at_once(static_cast<std::size_t>(scene.crowds[index].count), 0.0);
    draw_people(scene, index, "placed", at_once, population.people);
  }
  population.placed = static_cast<int>(population.people.size());
  place(scene, population.people, faults);

  const Region always_open =
      floor_without(scene, [](const Obstacle& obstacle) { return !obstacle.present.empty(); });
  population.entry_spots.resize(scene.crowds.size());
  for (std::size_t index = 0; index < scene.crowds.size(); ++index) {
    if (const Crowd& crowd = scene.crowds[index]; !crowd.arrivals.empty()) {
      draw_people(scene, index, "arriving", arrival_times(crowd), population.people);
      population.entry_spots[index] = entry_spots(scene, crowd, always_open, faults);
    }
  }
  if (!faults.empty()) {
    throw InputError(std::move(faults));
  }
  return population;
}

void add_people(const Scene& scene, int crowd, int count, double due, Population& population) {
  const std::string purpose = fmt::format("added after {}", population.people.size());
  draw_people(scene, crowd, purpose, std::vector<double>(count, due), population.people);
}

}  // namespace crowdtide
