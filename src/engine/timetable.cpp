#include "engine/timetable.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "navigation/places.h"

namespace crowdtide {
namespace {

constexpr std::int32_t never = std::numeric_limits<std::int32_t>::max();

template <class Holds>
Barriers barriers_where(const Scene& scene, Holds holds) {
  Barriers barriers;
  for (const Gate& gate : scene.gates) {
    barriers.gates.push_back(std::ranges::any_of(gate.closed, holds));
  }
  for (const Obstacle& obstacle : scene.obstacles) {
    barriers.obstacles.push_back(std::ranges::any_of(obstacle.present, holds));
  }
  return barriers;
}

}  // namespace

std::int32_t first_step_from(double seconds, double time_step) {
  // The slack keeps 0.3 s at 0.1 s a step from becoming step 4.
  return static_cast<std::int32_t>(std::clamp<double>(std::ceil(seconds / time_step - 1e-6), 0, never));
}

Barriers barriers_at(const Scene& scene, std::int32_t step) {
  return barriers_where(scene, [&](const Interval& interval) {
    return first_step_from(interval.from, scene.time_step) <= step &&
           step < first_step_from(interval.to, scene.time_step);
  });
}

Barriers lasting_barriers(const Scene& scene) {
  return barriers_where(
      scene, [](const Interval& interval) { return interval.from <= 0 && std::isinf(interval.to); });
}

std::int32_t next_change(const Scene& scene, std::int32_t step) {
  std::int32_t next = never;
  const auto consider = [&](const std::vector<Interval>& intervals) {
    for (const Interval& interval : intervals) {
      for (const double time : {interval.from, interval.to}) {
        if (const std::int32_t change = first_step_from(time, scene.time_step); change > step) {
          next = std::min(next, change);
        }
      }
    }
  };
  for (const Gate& gate : scene.gates) {
    consider(gate.closed);
  }
  for (const Obstacle& obstacle : scene.obstacles) {
    consider(obstacle.present);
  }
  return next;
}

std::vector<Segment> wall_faces(const Scene& scene, const Barriers& barriers) {
  std::vector<Segment> faces = edges(scene.levels.front().floor);
  for (std::size_t index = 0; index < scene.gates.size(); ++index) {
    const Gate& gate = scene.gates[index];
    if (barriers.gates[index]) {
      faces.push_back(gate.line);
    }
    if (barriers.gates[index] || gate.one_way) {
      faces.push_back(reversed(gate.line));
    }
  }
  for (std::size_t index = 0; index < scene.obstacles.size(); ++index) {
    if (barriers.obstacles[index]) {
      std::ranges::transform(edges(scene.obstacles[index].area), std::back_inserter(faces), reversed);
    }
  }
  for (const AddBarrier& barrier : barriers.added) {
    faces.insert(faces.end(), {barrier.line, reversed(barrier.line)});
  }
  return faces;
}

}  // namespace crowdtide
