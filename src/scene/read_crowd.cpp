#include "scene/read_crowd.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "geometry/region_index.h"
#include "scene/limits.h"
#include "scene/read_model.h"
#include "scene/read_shape.h"
#include "scene/read_time.h"
#include "scene/standing_room.h"

namespace crowdtide {
namespace {

constexpr Range head_count{0, limits::people, "people"};

Spread read_spread(const Field& field, Spread spread, const Range& range) {
  if (!field.is<Value::Table>()) {
    const std::optional<double> value = field.number(range);
    return value ? Spread{*value, 0.0} : spread;
  }
  field.allow_keys({"mean", "deviation"});
  spread.mean = field["mean"].number(range).value_or(spread.mean);
  spread.deviation = field["deviation"].number({0.0, range.max, range.unit}).value_or(spread.deviation);
  return spread.mean > 0.0 ? spread : Spread{};
}

void read_bodies(const Field& table, const Scene& scene, Crowd& crowd) {
  crowd.speed = read_spread(table["speed"], crowd.speed, {0.0, 20.0, "m/s"});
  const double top_speed = crowd.speed.most() * scene.model.body.max_speed_factor;
  if (top_speed * scene.time_step > limits::step_length) {
    table["speed"].fault(
        fmt::format("at their top speed of {:.3g} m/s, people would move more than {} m in a step", top_speed,
                    limits::step_length),
        fmt::format("Lower the speed, or set simulation.time_step to {} or less",
                    std::floor(1000.0 * limits::step_length / top_speed) / 1000.0));
  }
  const Spread radius = read_spread(table["radius"], crowd.radius, {0.05, limits::radius, "m"});
  if (radius.most() <= limits::radius) {
    crowd.radius = radius;
  } else {
    table["radius"].fault(fmt::format("the largest people would have a radius of {:.3g} m", radius.most()),
                          fmt::format("Keep the mean plus three deviations within {} m", limits::radius));
  }
}

std::vector<Point> read_positions(const Field& field, const Scene& scene) {
  const std::vector<Field> items = field.list("[[1, 2], [3.5, 2]]");
  if (items.empty()) {
    return {};
  }
  const RegionIndex floor(floor_at_start(scene));
  // A list in the wrong coordinates would otherwise give a fault for each of its many entries.
  constexpr std::size_t most_listed = 5;
  std::vector<Fault>& faults = field.findings().faults;
  const std::size_t last_listed = faults.size() + most_listed;

  std::vector<Point> positions;
  for (const Field& item : items) {
    const std::optional<Point> point = read_point(item, scene);
    if (!point || scene.levels.empty()) {
      continue;
    }
    if (floor.contains(*point) && !floor.nearest_boundary(*point, resolution)) {
      positions.push_back(*point);
    } else {
      const Point shown = *point + scene.origin;
      item.fault(
          fmt::format("({:.2f}, {:.2f}) is outside the floor, or on a wall or an obstacle", shown.x, shown.y),
          "Move this start onto open floor");
    }
  }
  if (faults.size() > last_listed) {
    const std::size_t more = faults.size() - last_listed;
    faults.resize(last_listed);
    field.fault(fmt::format("{} more faults follow in this list", more),
                "Check that it holds [x, y] pairs, in the coordinates of the floor");
  }
  return positions;
}

std::optional<Arrivals> read_arrivals(const Field& table, const Scene& scene) {
  if (!table.is<Value::Table>()) {
    table.mismatch("a table", R"(Write arrivals like [{ from = 0, to = "4min", count = 400 }])");
    return std::nullopt;
  }
  table.allow_keys({"from", "to", "count", "per_minute"});
  table.require_either("count", "per_minute");
  std::optional<Interval> during = read_interval(table["from"], table["to"], scene.clock);
  const std::optional<int> count = table["count"].integer(head_count);
  const std::optional<double> rate = table["per_minute"].number({0.0, limits::people, "persons a minute"});
  if (!during) {
    return std::nullopt;
  }
  if (std::isinf(during->to)) {
    during->to = std::max(during->from, scene.duration);
  }
  const double people = count ? *count : std::round(rate.value_or(0.0) * (during->to - during->from) / 60.0);
  if (people > limits::people) {
    table.fault(fmt::format("this asks for {} people, and a scene holds at most {}", people, limits::people),
                "Lower the rate or shorten the interval");
    return std::nullopt;
  }
  return Arrivals{*during, static_cast<int>(people)};
}

void read_people(const Field& table, const Scene& scene, Crowd& crowd) {
  const Field count = table["count"];
  const Field positions = table["positions"];
  const bool needs_area = table["arrivals"] || (count && !positions);
  crowd.area = read_area(needs_area ? table["area"].required(example_area) : table["area"], scene);
  crowd.count = count.integer(head_count).value_or(0);
  crowd.count_source = (count ? count : table).source();
  if (positions) {
    if (count && static_cast<std::size_t>(crowd.count) != positions.value().children.size()) {
      count.fault("this differs from the number of positions", "Give either count or positions");
    }
    crowd.positions = read_positions(positions, scene);
    crowd.count = static_cast<int>(crowd.positions.size());
    crowd.count_source = positions.source();
  }
  for (const Field& item : table["arrivals"].one_or_more()) {
    if (const std::optional<Arrivals> arrivals = read_arrivals(item, scene)) {
      crowd.arrivals.push_back(*arrivals);
    }
  }
  if (!count && !positions && !table["arrivals"]) {
    table.fault("the crowd has no people", "Give it a count, positions or arrivals");
  }
}

template <class Place>
std::optional<int> index_of(const std::vector<Place>& places, const std::string& name) {
  const auto found = std::ranges::find(places, name, &Place::name);
  return found != places.end() ? std::optional(static_cast<int>(found - places.begin())) : std::nullopt;
}

Names goal_names(const Scene& scene) {
  Names names;
  std::ranges::for_each(scene.waypoints, [&](const Named& place) { names.emplace_back(place.name); });
  std::ranges::for_each(scene.exits, [&](const Named& place) { names.emplace_back(place.name); });
  return names;
}

void read_route(const Field& route, const Scene& scene, Crowd& crowd) {
  const std::vector<Field> stops = route.one_or_more();
  for (const Field& stop : stops) {
    const std::optional<std::string> name = stop.text();
    if (!name) {
      continue;
    }
    const std::optional<int> exit = index_of(scene.exits, *name);
    if (exit && &stop == &stops.back()) {
      crowd.exit = exit;
    } else if (const std::optional<int> waypoint = index_of(scene.waypoints, *name)) {
      crowd.route.push_back(*waypoint);
    } else if (exit) {
      stop.fault(fmt::format("the route goes on after the exit \"{}\"", *name), "Put the exit last");
    } else {
      stop.fault(fmt::format("no waypoint or exit is called \"{}\"", *name),
                 suggest(*name, goal_names(scene)));
    }
  }
}

}  // namespace

Crowd read_crowd(const Field& table, const Scene& scene) {
  table.allow_keys({"area", "count", "positions", "arrivals", "speed", "radius", "steering", "route"});
  Crowd crowd;
  read_people(table, scene, crowd);
  read_bodies(table, scene, crowd);
  crowd.steering = read_steering(table["steering"]).value_or(scene.model.steering);
  read_route(table["route"], scene, crowd);
  crowd.route_source = (table["route"] ? table["route"] : table).source();
  return crowd;
}

}  // namespace crowdtide
