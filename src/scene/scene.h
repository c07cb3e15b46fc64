#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geometry/primitives.h"
#include "geometry/sectors.h"
#include "scene/distribution.h"
#include "scene/fault.h"
#include "scene/model_settings.h"
#include "scene/reference.h"

namespace crowdtide {

/// Seconds from the start of the run: `from` is included and `to`, which may be infinite, is not.
struct Interval {
  double from = 0.0;
  double to = 0.0;
};

/// The base of everything that a scene defines in a named table.
struct Named {
  std::string name;
  Source source;
};

/// The base of every named object that lies on a level.
struct Sited : Named {
  int level = 0;  ///< Index into `Scene::levels`.
};

/// A stadium bowl: a ring of sectors. Other objects can be repeated in its sectors.
struct Bowl : Named {
  /// In the user's coordinates, because the floors, and hence `Scene::origin`, are derived from it.
  Point centre{};
  std::vector<Sector> sectors;  ///< Measured from `centre`.
};

/// How a stair or a ramp joins two levels. `bottom` and `top` point in the same direction, and the stair lies
/// to the left of `bottom`.
struct Flight {
  int lower = 0;  ///< Index into `Scene::levels`; never a stair.
  int upper = 0;  ///< Index into `Scene::levels`; never a stair, and different from `lower`.
  Segment bottom;
  Segment top;  ///< At least `limits::shortest_stair` from `bottom`.
};

/// A floor, or a stair. Floors may overlap in plan.
struct Level : Named {
  /// The walkable region: `walkable` minus `obstacles`. Each stair that starts or ends here is also cut out,
  /// with a thin wall along its sides and its far end. For a stair, this is the convex quadrilateral between
  /// its ends.
  Region floor;
  double height = 0.0;           ///< Metres. Applies wherever no `Surface` covers the floor.
  std::optional<Flight> flight;  ///< Only for a stair.
};

/// Walking speeds on a surface, measured in plan (horizontally).
struct SurfaceSpeeds {
  double up = 1.0;
  double down = 1.0;
  double across = 1.0;
  /// If true, the speeds are in m/s for a crowd's average person. If false, they are fractions of each
  /// person's free speed.
  bool absolute = false;
};
using Gait [[deprecated("Use SurfaceSpeeds")]] = SurfaceSpeeds;

/// A planar part of a level with its own height and speeds: a slope, a stair, or a block of seats.
struct Surface {
  int level = 0;
  Region area;  ///< May reach over obstacles, stairs and the edge of the floor.
  Point origin{};
  double height = 0.0;    ///< Metres, at `origin`.
  Point uphill{1, 0};     ///< A unit vector, even where the surface is flat.
  double gradient = 0.0;  ///< Metres of rise for each metre along `uphill`; not negative.
  double tread = 0.0;     ///< Depth of each step in metres, starting at `origin`; 0 for a smooth surface.
  SurfaceSpeeds gait;
  std::optional<int> seats;  ///< Index into `Scene::seats`.
};

/// Rows of seats: one block, or one block in each sector of a bowl. The surfaces, queues and penalties that
/// belong to them are stored in the scene's own lists.
struct Seating : Sited {
  /// The tipped-up seats, a convex polygon for each unbroken run. They block people, but are not cut out of
  /// the level's floor.
  std::vector<Polygon> rows;
  std::vector<Point> places;  ///< Where each seat's occupant stands.
};

/// Where people wait their turn: they keep their distance, do not push, and are not counted as stalled.
struct Queue : Sited {
  Region area;
};

/// An area that routes avoid, because crossing it costs more.
struct Penalty : Sited {
  Region area;
  double cost = 1.0;  ///< Cost per metre, against 1 elsewhere. Where areas overlap, the highest applies.
};

/// An obstacle on a timetable. It is not cut out of the level's floor.
struct Obstacle : Sited {
  Region area;
  std::vector<Interval> present;  ///< Sorted and disjoint.
};

struct Exit : Sited {
  /// Where people leave the simulation, clipped to the floor. For doors it is the far half of the passage
  /// that has been added to the level's floor behind each.
  Region area;
  /// The segments of the key `line`, each with the inside on its left. It is empty for an `area`.
  std::vector<Segment> doors{};
};

struct Waypoint : Sited {
  Segment line;                ///< Its two ends are equal for a point.
  std::optional<double> peak;  ///< Most likely target, 0 to 1 along the line; none for a uniform spread.
  Region area;                 ///< If not empty, a holding area that takes the place of the line.
  Distribution dwell;          ///< Seconds that each person stays.
  double release = 0.0;        ///< Seconds from the start before which nobody may move on.
};

/// A line that controls passage. Forward means crossing it from left to right, as seen from its first point
/// looking towards its last.
struct Gate : Sited {
  Segment line;
  std::vector<Interval> closed;  ///< Sorted and disjoint.
  std::optional<double> per_minute;
  /// Seconds for which the gate holds each person, serving one at a time. Never set together with
  /// `per_minute`.
  std::optional<Distribution> service_time;
  std::optional<int> quota;  ///< The gate closes permanently after this many people.
  bool one_way = false;      ///< Passes people forward only.
};

/// Either an area, for density and speed, or a line, for flow.
struct Measurement : Sited {
  Region area;  ///< Clipped to the floor; empty for a line.
  std::optional<Segment> line;
};

/// `count` people who arrive at even intervals.
struct Arrivals {
  Interval during;
  int count = 0;
};

/// One of a crowd's alternative routes.
struct Route {
  /// The value of `exit` for people who follow a fixed direction or a leader, and so never leave.
  static constexpr int nowhere = -1;

  double share = 1.0;          ///< Fraction of the crowd. A crowd's shares add up to 1.
  std::vector<int> waypoints;  ///< Indices into `Scene::waypoints`, in walking order.
  std::optional<int> exit;     ///< Index into `Scene::exits`; none for the quickest.
};

/// A part of a crowd with its own free speeds.
struct Cohort {
  double share = 1.0;
  Distribution speed;  ///< m/s.
};

/// Sets a crowd's urgency to `level`, 0 to 1, starting at `from` seconds.
struct UrgencyChange {
  double from = 0.0;
  double level = 0.0;

  bool operator==(const UrgencyChange&) const = default;
};

/// A fixed walking direction, which people keep for the whole run.
struct Drift {
  std::optional<double> degrees;  ///< Anticlockwise from east; none for a random direction per person.
};

struct Crowd : Sited {
  static constexpr int largest_party = 6;

  Region area;                   ///< Clipped to the floor. May be empty when `positions` is given.
  int count = 0;                 ///< People present at the start; the size of `positions`, if given.
  std::vector<Point> positions;  ///< Empty when people are to be scattered over `area`.
  std::vector<Arrivals> arrivals;
  std::optional<int> seats;            ///< Index into `Scene::seats`, if `positions` are seats of that block.
  std::vector<Cohort> cohorts;         ///< At least one; several for a named population.
  Distribution radius;                 ///< Metres.
  Distribution delay;                  ///< Seconds before people placed at the start begin to move.
  std::string steering;                ///< The crowd's own policy, or else the model's.
  std::vector<UrgencyChange> urgency;  ///< In order of time. It is 0 before the first.
  std::vector<Route> routes;           ///< At least one: every path through the branches of `route`.
  Source route_source;                 ///< The `route` key, or the crowd itself without one.
  Source count_source;                 ///< The `count` or `positions` key, or the crowd itself without one.
  std::vector<double> speeds;          ///< Free speed in m/s for each of `positions`, or empty.
  std::optional<Drift> drift;          ///< Replaces the route.
  std::optional<int> group;            ///< Index into `Scene::groups`, if this crowd is a led group.
  /// The fraction of the crowd that walks in social groups of each size, indexed by size.
  std::array<double, largest_party + 1> party_shares{};

  [[nodiscard]] bool has_route() const { return !drift && !group; }
  /// Seconds of being held up that make a person fully urgent; none if waiting makes nobody urgent.
  std::optional<double> urgent_after;
};

/// A goal of a led group. The group heads for it once the time `at` has come and it has reached the previous
/// goal.
struct GroupGoal {
  double at = 0.0;  ///< Seconds.
  Point point{};
};

/// A leader and their followers.
struct Group : Sited {
  int crowd = 0;       ///< Index into `Scene::crowds` of its members. The leader comes first.
  double speed = 1.1;  ///< Highest speed in the group's plans, m/s.
  std::vector<GroupGoal> goals;
};

/// What a scene was read from, so that it can be read again with another variant or more overrides.
struct Recipe {
  std::string file;  ///< Files that the text refers to are looked up beside this one.
  std::string text;
  std::vector<std::string> overrides;
};

/// A validated scene, with its variant and overrides applied. Lists keep the order of the file.
///
/// All geometry is in local metres: the user's coordinates minus `origin`, rounded to 2^-16 m.
struct Scene {
  std::string name;     ///< The file's stem.
  std::string variant;  ///< Empty for the scene as written.
  Source source;
  /// Self-contained TOML in the user's coordinates, which `parse_scene` turns into this same scene.
  std::string resolved_text;
  std::vector<std::string> warnings;

  Point origin{};  ///< The least x and y of all floors, rounded down to whole metres.
  std::uint64_t seed = 1;
  std::optional<double> clock;  ///< Time of day at the start, in seconds after midnight.
  double duration = 3600.0;     ///< Seconds.
  double time_step = 0.0625;    ///< Seconds, 0.001 to 0.25.
  double record_rate = 4.0;     ///< Frames a second; a frame is a whole number of steps. 0 for none.
  ModelSettings model;
  std::optional<Reference> reference;

  std::vector<Bowl> bowls;
  std::vector<Level> levels;      ///< The floors, and then the stairs.
  std::vector<Surface> surfaces;  ///< Where they overlap, the later one applies. Every stair has one.
  std::vector<Seating> seats;
  std::vector<Queue> queues;
  std::vector<Penalty> penalties;
  std::vector<Obstacle> obstacles;
  std::vector<Exit> exits;
  std::vector<Waypoint> waypoints;
  std::vector<Gate> gates;
  std::vector<Measurement> measurements;
  std::vector<Crowd> crowds;
  std::vector<Group> groups;
  /// Set if the scene's only floor has periodic boundaries: its width and height in whole metres.
  std::optional<Point> torus;

  Recipe recipe;
};

/// The mean free speed of a crowd, in m/s.
double mean_speed(const Crowd& crowd);

/// Whether any crowd's steering is adaptive.
bool adapts(const Scene& scene);

/// The shortest vector equivalent to `offset` under periodic boundaries (the minimum image). Without a torus,
/// returns `offset`.
Point shortest_way(Point offset, const std::optional<Point>& torus);

/// The height of a surface at `point`, in metres.
double height_at(const Surface& surface, Point point);
/// The height of a level at `point`, in metres. It tests every surface of the level, so use it for a few
/// points only.
double height_at(const Scene& scene, int level, Point point);

}  // namespace crowdtide
