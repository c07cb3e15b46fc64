#include "scene/people/read_crowd.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geometry/region_index.h"
#include "scene/format/limits.h"
#include "scene/format/read_distribution.h"
#include "scene/format/read_model.h"
#include "scene/format/read_time.h"
#include "scene/people/attributes.h"
#include "scene/people/crowd_sheets.h"
#include "scene/people/demographics.h"
#include "scene/people/placement_area.h"
#include "scene/people/random.h"
#include "scene/people/read_route.h"
#include "scene/people/read_urgency.h"
#include "scene/site/read_shape.h"

namespace crowdtide {
namespace {

constexpr Range head_count{0, limits::people, "people"};

void read_cohorts(const Field& table, const Scene& scene, Crowd& crowd) {
  const auto [key, range, usual] = speed_attribute();
  const std::optional<std::string> population = table["population"].choice(population_names());
  const std::optional<Distribution> speed = read_distribution(table[key], range, usual);
  crowd.cohorts =
      population && !speed ? cohorts_of(*population) : std::vector<Cohort>{{1.0, speed.value_or(usual)}};
  double top_speed = 0.0;
  for (const Cohort& cohort : crowd.cohorts) {
    top_speed = std::max(top_speed, cohort.speed.most() * scene.model.body.max_speed_factor);
  }
  if (top_speed * scene.time_step > limits::step_length) {
    table["speed"].fault(
        fmt::format("at their top speed of {:.3g} m/s, people would move more than {} m in a step", top_speed,
                    limits::step_length),
        fmt::format("Lower the speed, or set simulation.time_step to {} or less",
                    std::floor(1000.0 * limits::step_length / top_speed) / 1000.0));
  }
}

Distribution read_attribute(const Field& field, const AttributeInfo& info) {
  const Distribution law = read_distribution(field, info.range, info.usual).value_or(info.usual);
  if (law.most() <= info.range.max) {
    return law;
  }
  const std::string unit = info.range.unit.empty() ? "" : fmt::format(" {}", info.range.unit);
  field.fault(fmt::format("the largest {} would be {:.3g}{}", info.name, law.most(), unit),
              fmt::format("Narrow the distribution, or give it a max of at most {}{}", info.range.max, unit));
  return info.usual;
}

/// The rows of seats on a level.
Region seat_rows(const Scene& scene, int level) {
  Region rows;
  for (const Seating& seating : scene.seats) {
    if (seating.level == level) {
      rows.insert(rows.end(), seating.rows.begin(), seating.rows.end());
    }
  }
  return rows;
}

std::vector<Point> read_positions(const Field& field, const ShapeContext& site) {
  const std::vector<Field> items = field.list(R"([[1, 2], [3.5, 2]] or { file = "people.csv" })");
  if (items.empty()) {
    return {};
  }
  const Scene& scene = *site.scene;
  const RegionIndex floor(site.level ? floor_at_start(scene, *site.level) : Region{});
  const RegionIndex seats(seat_rows(scene, site.level.value_or(0)));
  // A list in the wrong coordinates would otherwise give a fault for each of its many entries.
  constexpr std::size_t most_listed = 5;
  std::vector<Fault>& faults = field.diagnostics().faults;
  const std::size_t last_listed = faults.size() + most_listed;

  std::vector<Point> positions;
  for_each_copy(field, site, [&](const ShapeContext& copy) {
    for (const Field& item : items) {
      const std::optional<Point> point = read_point(item, copy);
      if (!point || copy.floor() == nullptr) {
        continue;
      }
      if (floor.contains(*point) && !floor.nearest_boundary(*point, resolution) && !seats.contains(*point)) {
        positions.push_back(*point);
      } else {
        const Point shown = *point + scene.origin;
        item.fault(fmt::format("({:.2f}, {:.2f}){} is outside the floor, or on a wall or an obstacle",
                               shown.x, shown.y, in_sector(copy)),
                   "Move this start onto open floor");
      }
    }
  });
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

/// Assigns seats to a crowd. A block fills in an order that the seed decides, and each crowd takes the next
/// free seats.
void take_seats(const Field& table, int block, const Scene& scene, Crowd& crowd) {
  const Seating& seating = scene.seats[block];
  const std::size_t all = seating.places.size();
  std::size_t taken = 0;
  for (const Crowd& other : scene.crowds) {
    taken += other.seats == block ? other.positions.size() : 0;
  }
  const double occupancy = table["occupancy"].number({0.0, 1.0, ""}).value_or(1.0);
  const auto wanted = static_cast<std::size_t>(std::round(occupancy * static_cast<double>(all)));
  // Shares that add up to 1 may round to one seat too many for each crowd.
  if (taken + wanted > all + scene.crowds.size()) {
    table["seats"].fault(
        fmt::format("this asks for {} seats, and other crowds leave {} free", wanted, all - taken),
        "Give the crowds of one block occupancies that add up to 1 at most");
    return;
  }
  std::vector<std::size_t> order(all);
  std::iota(order.begin(), order.end(), std::size_t{0});
  Random(scene.seed).fork("seats").fork(seating.name).shuffle(order);
  const std::span<std::size_t> own = std::span(order).subspan(taken, std::min(wanted, all - taken));
  std::ranges::sort(own);
  for (const std::size_t seat : own) {
    crowd.positions.push_back(seating.places[seat]);
  }
  crowd.count = static_cast<int>(own.size());
  crowd.count_source = table["seats"].source();
}

/// Sets the crowd's name, level and block of seats. A block implies its level.
ShapeContext read_start(const Field& table, const Scene& scene, Crowd& crowd) {
  crowd.seats = read_reference(table["seats"], scene.seats);
  const std::optional<int> implied =
      crowd.seats ? std::optional(scene.seats[*crowd.seats].level) : std::nullopt;
  const ShapeContext site =
      table["seats"] && !crowd.seats ? ShapeContext{&scene} : read_shape_context(table, scene, implied);
  if (implied && site.level && site.level != implied) {
    table["level"].fault(
        fmt::format("the crowd's seats are on the level \"{}\"", scene.levels[*implied].name),
        "Leave this key out");
  }
  if (table["occupancy"] && !table["seats"]) {
    table["occupancy"].fault("only a crowd with seats has an occupancy",
                             "Remove it, or name a block in seats");
  }
  static_cast<Sited&>(crowd) = site.label(table, false);
  return site;
}

void read_people(const Field& table, const Scene& scene, Crowd& crowd) {
  const ShapeContext site = read_start(table, scene, crowd);
  table.forbid_together({"seats", table["count"] ? "count" : "positions"});
  const Field count = table["count"];
  const Field positions = table["positions"];
  const bool needs_area = table["arrivals"] || (count && !positions && !table["seats"]);
  crowd.area = read_area(needs_area ? table["area"].required(example_area) : table["area"], site);
  crowd.count = count.integer(head_count).value_or(0);
  crowd.count_source = (count ? count : table).source();
  if (positions) {
    with_positions(positions, [&](const Field& list) {
      if (count && static_cast<std::size_t>(crowd.count) != list.value().children.size()) {
        count.fault("this differs from the number of positions", "Give either count or positions");
      }
      crowd.positions = read_positions(list, site);
    });
    crowd.count = static_cast<int>(crowd.positions.size());
    crowd.count_source = positions.source();
  } else if (crowd.seats) {
    take_seats(table, *crowd.seats, scene, crowd);
  }
  with_arrivals(table["arrivals"], scene.clock, [&](const Field& list) {
    for (const Field& item : list.one_or_more()) {
      if (const std::optional<Arrivals> arrivals = read_arrivals(item, scene)) {
        crowd.arrivals.push_back(*arrivals);
      }
    }
  });
  if (!count && !positions && !table["seats"] && !table["arrivals"]) {
    table.fault("the crowd has no people", "Give it a count, positions, seats or arrivals");
  }
}

/// Reads `speeds`, which gives a free speed for each listed position.
void read_speeds(const Field& table, const Scene& scene, Crowd& crowd) {
  const Field speeds = table["speeds"];
  const double fastest = limits::step_length / (scene.time_step * scene.model.body.max_speed_factor);
  for (const Field& item : speeds.list("[1.25, 0.5]")) {
    crowd.speeds.push_back(item.number({0.0, std::min(fastest, 20.0), "m/s"}).value_or(0.0));
  }
  table.forbid_together({"speeds", table["population"] ? "population" : "speed"});
  if (speeds && (!table["positions"] || table["arrivals"] || crowd.speeds.size() != crowd.positions.size())) {
    speeds.fault(
        fmt::format("there are {} speeds for {} positions", crowd.speeds.size(), crowd.positions.size()),
        "Give one for each position, in a crowd without arrivals");
  } else if (!crowd.speeds.empty()) {
    crowd.cohorts.clear();
    for (const double speed : crowd.speeds) {
      crowd.cohorts.push_back({1.0 / static_cast<double>(crowd.speeds.size()), Distribution::of(speed)});
    }
  }
}

void read_party_shares(const Field& table, Crowd& crowd) {
  const Names sizes{"2", "3", "4", "5", "6"};
  table.allow_keys(sizes, Hint::all);
  for (std::size_t size = 2; size < crowd.party_shares.size(); ++size) {
    crowd.party_shares[size] = table[sizes[size - 2]].number({0.0, 1.0, ""}).value_or(0.0);
  }
  if (const double total = std::reduce(crowd.party_shares.begin(), crowd.party_shares.end());
      total > 1.0 + 1e-9) {
    table.fault(fmt::format("the shares add up to {:.4g}", total), "Make them add up to 1 at most");
  }
}

std::optional<Drift> read_drift(const Field& field) {
  if (field.is<std::string>()) {
    if (field.text() != "random") {
      field.mismatch("a direction", R"(Give degrees anticlockwise from east, or "random")");
    }
    return Drift{};
  }
  return field ? std::optional(Drift{field.number({-720.0, 720.0, "degrees"})}) : std::nullopt;
}

}  // namespace

Crowd read_crowd(const Field& table, const Scene& scene) {
  Names keys{"area",     "count",      "positions", "seats",         "occupancy",
             "arrivals", "population", "delay",     "steering",      "urgency",
             "route",    "direction",  "speeds",    "social_groups", "urgent_after"};
  for_each_attribute([&](const AttributeInfo& info, auto /*member*/) { keys.push_back(info.name); });
  allow_sited_keys(table, keys);
  Crowd crowd;
  read_people(table, scene, crowd);
  read_cohorts(table, scene, crowd);
  for_each_attribute([&](const AttributeInfo& info, auto member) {
    if constexpr (requires { member(crowd); }) {
      member(crowd) = read_attribute(table[info.name], info);
    }
  });
  crowd.delay = read_duration(table["delay"]).value_or(crowd.delay);
  if (table["delay"] && crowd.count == 0 && !crowd.arrivals.empty()) {
    table["delay"].warn("arrivals have no delay, and the crowd has nobody else", "Let them arrive later");
  }
  crowd.steering = read_steering(table["steering"]).value_or(scene.model.steering);
  crowd.urgency = read_urgency(table["urgency"], scene.clock);
  crowd.urgent_after = read_urgent_after(table["urgent_after"]);
  read_speeds(table, scene, crowd);
  read_party_shares(table["social_groups"], crowd);
  table.forbid_together({"route", "direction"});
  crowd.drift = read_drift(table["direction"]);
  crowd.routes =
      crowd.drift ? std::vector<Route>{{1.0, {}, Route::nowhere}} : read_routes(table["route"], scene);
  crowd.route_source = (table["route"] ? table["route"] : table).source();
  return crowd;
}

}  // namespace crowdtide
