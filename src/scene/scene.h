#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geometry/primitives.h"
#include "scene/fault.h"
#include "scene/model_settings.h"

namespace crowdtide {

/// Seconds from the start of the run: `from` is included and `to`, which may be infinite, is not.
struct Interval {
  double from = 0.0;
  double to = 0.0;
};

/// What every named table of a scene has.
struct Named {
  std::string name;
  Source source;
};

struct Level : Named {
  Region floor;  ///< `walkable` less `obstacles`.
};

/// An obstacle on a timetable. It is not cut out of the level's floor.
struct Obstacle : Named {
  Region area;
  std::vector<Interval> present;  ///< Sorted and disjoint.
};

struct Exit : Named {
  Region area;  ///< Clipped to the floor.
};

struct Waypoint : Named {
  Segment line;                ///< Its two ends are equal for a point.
  std::optional<double> peak;  ///< The favourite place, 0 to 1 along the line; none for an even spread.
};

/// A line's forward direction is from its left to its right, as seen from its first point to its last.
struct Gate : Named {
  Segment line;
  std::vector<Interval> closed;  ///< Sorted and disjoint.
  std::optional<double> per_minute;
  std::optional<int> quota;  ///< Closes for good when so many have passed.
  bool one_way = false;      ///< Passes people forward only.
};

/// Either an area, for density and speed, or a line, for flow.
struct Measurement : Named {
  Region area;  ///< Clipped to the floor; empty for a line.
  std::optional<Segment> line;
};

/// A normal law, cut off at three deviations and at a third of the mean.
struct Spread {
  double mean = 0.0;
  double deviation = 0.0;

  [[nodiscard]] double least() const { return std::max(mean - 3.0 * deviation, mean / 3.0); }
  [[nodiscard]] double most() const { return mean + 3.0 * deviation; }
};

/// People who fall due at even intervals.
struct Arrivals {
  Interval during;
  int count = 0;
};

struct Crowd : Named {
  Region area;                   ///< Clipped to the floor. May be empty when `positions` is given.
  int count = 0;                 ///< Present at the start; the size of `positions`, if given.
  std::vector<Point> positions;  ///< Empty when people are to be scattered over `area`.
  std::vector<Arrivals> arrivals;
  Spread speed{1.34, 0.26};  ///< m/s.
  Spread radius{0.2, 0.0};   ///< Metres.
  std::string steering;      ///< The crowd's own policy, or else the model's.
  std::vector<int> route;    ///< Indices into `Scene::waypoints`, in walking order.
  std::optional<int> exit;   ///< Index into `Scene::exits`; none for the quickest.
  Source route_source;       ///< The `route` key, or the crowd itself without one.
  Source count_source;       ///< The `count` or `positions` key, or the crowd itself without one.
};

/// A checked scene, with its variant and overrides applied. Lists keep the order of the file.
///
/// All geometry is in local metres: the user's coordinates less `origin`, rounded to 2^-16 m.
struct Scene {
  std::string name;     ///< The file's stem.
  std::string variant;  ///< Empty for the scene as written.
  Source source;
  /// Self-contained TOML in the user's coordinates, which `parse_scene` turns into this same scene.
  std::string resolved_text;
  std::vector<std::string> warnings;

  Point origin{};  ///< The floor's least x and y, rounded down to whole metres.
  std::uint64_t seed = 1;
  std::optional<double> clock;  ///< Time of day at the start, in seconds after midnight.
  double duration = 3600.0;     ///< Seconds.
  double time_step = 0.0625;    ///< Seconds, 0.001 to 0.25.
  double record_rate = 4.0;     ///< Frames a second; a frame is a whole number of steps. 0 for none.
  ModelSettings model;

  std::vector<Level> levels;  ///< Exactly one.
  std::vector<Obstacle> obstacles;
  std::vector<Exit> exits;
  std::vector<Waypoint> waypoints;
  std::vector<Gate> gates;
  std::vector<Measurement> measurements;
  std::vector<Crowd> crowds;
};

}  // namespace crowdtide
