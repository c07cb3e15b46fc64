#include "scene/read_places.h"

#include <fmt/format.h>

#include <limits>
#include <string_view>

#include "geometry/operations.h"
#include "scene/limits.h"
#include "scene/read_shape.h"
#include "scene/read_time.h"

namespace crowdtide {

Obstacle read_obstacle(const Field& table, const Scene& scene) {
  table.allow_keys({"area", "present"});
  Obstacle obstacle;
  obstacle.area = read_barrier(table["area"].required(example_area), scene);
  if (!obstacle.area.empty() && intersect(obstacle.area, scene.levels.front().floor).empty()) {
    table["area"].warn("this lies outside the floor, so it blocks nobody", "");
  }
  obstacle.present = table["present"] ? read_timetable(table["present"], scene.clock)
                                      : std::vector<Interval>{{0.0, std::numeric_limits<double>::infinity()}};
  return obstacle;
}

Exit read_exit(const Field& table, const Scene& scene) {
  table.allow_keys({"area"});
  Exit exit;
  exit.area = read_area(table["area"].required(example_area), scene);
  return exit;
}

Waypoint read_waypoint(const Field& table, const Scene& scene) {
  table.allow_keys({"line", "point", "peak"});
  table.require_either("line", "point");
  Waypoint waypoint;
  waypoint.line = read_line(table["line"], scene).value_or(Segment{});
  if (const std::optional<Point> point = read_point(table["point"], scene)) {
    waypoint.line = {*point, *point};
    check_on_floor(table["point"], waypoint.line, scene);
  }
  waypoint.peak = table["peak"].number({0.0, 1.0, ""});
  if (waypoint.peak && !table["line"]) {
    table["peak"].fault("only a line has a peak", "Remove it, or give the waypoint a line");
  }
  return waypoint;
}

Gate read_gate(const Field& table, const Scene& scene) {
  table.allow_keys({"line", "closed", "per_minute", "quota", "one_way"});
  Gate gate;
  gate.line = read_line(table["line"].required(example_line), scene).value_or(Segment{});
  gate.closed = read_timetable(table["closed"], scene.clock);
  gate.per_minute = table["per_minute"].number({0.01, limits::people, "persons a minute"});
  if (const double most = limits::gate_passes_per_step * 60.0 / scene.time_step; gate.per_minute > most) {
    table["per_minute"].fault(fmt::format("a gate meters at most {} people a step, or {:.0f} a minute",
                                          limits::gate_passes_per_step, most),
                              "Lower the rate, leave it out for no limit, or split the gate");
  }
  gate.quota = table["quota"].integer({0, limits::people, "people"});
  gate.one_way = table["one_way"].boolean().value_or(gate.one_way);
  return gate;
}

Measurement read_measurement(const Field& table, const Scene& scene) {
  table.allow_keys({"area", "line"});
  table.require_either("area", "line");
  Measurement measurement;
  measurement.area = read_area(table["area"], scene);
  measurement.line = read_line(table["line"], scene);
  return measurement;
}

}  // namespace crowdtide
