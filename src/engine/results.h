#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/change.h"
#include "engine/errand.h"
#include "engine/risk.h"
#include "geometry/primitives.h"

namespace crowdtide {

/// One person on the floor.
struct Agent {
  std::int32_t id = 0;
  std::int32_t crowd = 0;
  Point position{};     ///< Local metres: add `Scene::origin` for the user's coordinates.
  Point velocity{};     ///< m/s.
  Point heading{};      ///< The unit vector in which they want to go, or zero.
  int level = 0;        ///< Index into `Scene::levels`.
  double height = 0.0;  ///< Metres, of the feet.
  double radius = 0.0;  ///< Metres.
  double load = 0.0;    ///< Sum of the contact forces from other people, newtons.
  int policy = 0;       ///< Index into `steering_names()`. For adaptive steering, the one that it has chosen.
  int context = -1;     ///< Index into `context_names()`, if their steering is adaptive.
};

/// Which gates are closed and which obstacles present, in the order of the scene.
struct Barriers {
  std::vector<bool> gates;
  std::vector<bool> obstacles;
  std::vector<AddBarrier> added;  ///< By the user, during the run.

  bool operator==(const Barriers&) const = default;
};

/// requested = waiting + present + left. Those not yet due count as waiting.
struct Headcount {
  std::int64_t requested = 0;
  std::int64_t waiting = 0;
  std::int64_t present = 0;
  std::int64_t left = 0;
};

/// A place where people with an open way got less than 1 m along it in 60 s.
struct Stall {
  Point position{};  ///< Local metres.
  int level = 0;
  double start = 0.0;     ///< Seconds.
  double duration = 0.0;  ///< Seconds.
  int people = 0;         ///< The most who were stalled there at once.
};

/// One measurement at one time. An area fills the first three members and a line the last two.
struct Reading {
  int people = 0;
  double density = 0.0;       ///< Persons/m².
  double mean_speed = 0.0;    ///< m/s; 0 when nobody is there.
  std::int64_t forward = 0;   ///< Crossings since the start, from the line's left to its right.
  std::int64_t backward = 0;  ///< Crossings since the start, the other way.
};

/// Taken at time 0, about once a simulated second, and at the end.
struct Sample {
  double time = 0.0;  ///< Seconds.
  Headcount people;
  std::int64_t queued_outside = 0;  ///< Those of `people.waiting` who are due but found no room.
  std::vector<Reading> readings;    ///< In the order of `Scene::measurements`.
  RiskSample risk{};
};

struct Summary {
  double simulated_seconds = 0.0;
  std::uint64_t agent_steps = 0;
  std::uint64_t state_hash = 0;
  Headcount people;
  std::vector<std::int64_t> exits;  ///< People who left by each of `Scene::exits`.
  std::optional<double> last_exit_time;
  double peak_density = 0.0;  ///< Persons/m², smoothed over about 4.5 m².
  std::vector<Stall> stalls;
  /// For each of `Scene::seats` and of `Scene::levels`, the first sample since which nobody has been there,
  /// in seconds. None while somebody still is.
  std::vector<std::optional<double>> seats_cleared;
  std::vector<std::optional<double>> levels_cleared;
  std::optional<Risk> risk{};       ///< None only from a run file that was written without it.
  std::vector<Journey> journeys{};  ///< By id.
  std::vector<Errand> errands{};    ///< Of the led groups, in the order in which they were given.
};

}  // namespace crowdtide
