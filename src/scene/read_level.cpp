#include "scene/read_level.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <glm/common.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "geometry/operations.h"
#include "scene/limits.h"
#include "scene/read_shape.h"

namespace crowdtide {
namespace {

struct Plan {
  Shape ground;
  Shape walls;
};

/// Where one drawing holds several texts, the first is the outline and the others are walls.
std::optional<Plan> read_plan(const Field& walkable) {
  Plan plan;
  bool sound = static_cast<bool>(walkable);
  for (const Field& item : walkable.one_or_more()) {
    const std::optional<Drawing> drawing = read_drawing(item);
    if (!drawing) {
      sound = false;
      continue;
    }
    for (std::size_t i = 0; i < drawing->shapes.size(); ++i) {
      append(i == 0 ? plan.ground : plan.walls, drawing->shapes[i]);
    }
    if (drawing->shapes.size() > 1) {
      item.warn(fmt::format("of these {} shapes, the first was read as the outline and the others as walls",
                            drawing->shapes.size()),
                "If they are all floor, join them in one GEOMETRYCOLLECTION");
    }
  }
  if (sound && (plan.ground.polygons.empty() || !plan.ground.lines.empty() || !plan.ground.points.empty())) {
    walkable.fault(
        "this is not an area",
        fmt::format("Give only polygons, such as {}, and put walls under obstacles", example_area));
    return std::nullopt;
  }
  return sound ? std::optional(std::move(plan)) : std::nullopt;
}

bool check_size(const Field& walkable, const Box& box) {
  const Point size = box.max - box.min;
  if (std::max(size.x, size.y) <= limits::site_width) {
    return true;
  }
  walkable.fault(fmt::format("the floor measures {:.0f} m by {:.0f} m, but a site is at most {} km across",
                             size.x, size.y, limits::site_width / 1000.0),
                 "Lengths are metres: if the plan is in millimetres, divide them by 1000");
  return false;
}

bool is_sliver(const Polygon& polygon) {
  constexpr double least_width = 0.02;  // Metres, on average: twice the area over the perimeter.
  const Region part{polygon};
  double perimeter = 0.0;
  for (const Segment& edge : edges(part)) {
    perimeter += glm::distance(edge.from, edge.to);
  }
  return 2.0 * area(part) < least_width * perimeter;
}

/// Drawings and subtraction leave loose scraps of floor, on which nobody could stand.
void drop_slivers(const Field& walkable, Point origin, Region& floor) {
  for (const Polygon& polygon : floor) {
    if (is_sliver(polygon)) {
      const Point place = polygon.outline.front() + origin;
      walkable.warn(fmt::format("dropped a loose sliver of {:.2g} m² at ({:.2f}, {:.2f})", area({polygon}),
                                place.x, place.y),
                    "");
    }
  }
  std::erase_if(floor, is_sliver);
}

void read_level(const Field& table, Scene& scene) {
  table.allow_keys({"walkable", "obstacles"});
  const Field walkable = table["walkable"].required(example_area);
  const std::optional<Plan> plan = read_plan(walkable);
  if (!plan || !check_size(walkable, bounds(plan->ground.polygons))) {
    read_barrier(table["obstacles"], scene);  // For its faults.
    return;
  }

  // Set operations see local coordinates only, so where a site lies on the map changes no bit of it.
  scene.origin = glm::floor(bounds(plan->ground.polygons).min);
  Region& floor = scene.levels.emplace_back(Level{{table.name(), table.source()}, {}}).floor;
  floor = subtract(to_area(to_local(plan->ground, scene.origin)),
                   to_barrier(to_local(plan->walls, scene.origin)));
  floor = subtract(floor, read_barrier(table["obstacles"], scene));
  drop_slivers(walkable, scene.origin, floor);
  if (floor.empty()) {
    walkable.fault("no floor is left to stand on",
                   "Check that lengths are metres, not degrees, and that obstacles do not cover it all");
    scene.levels.clear();
    return;
  }

  // Obstacles may have cut the lowest corner away.
  const Point shift = glm::floor(bounds(floor).min);
  floor = to_local(Shape{std::move(floor), {}, {}}, shift).polygons;
  scene.origin += shift;
}

}  // namespace

void read_levels(const Field& levels, Scene& scene) {
  const std::vector<Field> tables = levels.named_tables();
  if (tables.empty()) {
    levels.fault("the scene has no floor",
                 fmt::format("Add [levels.ground] with walkable = {}", example_area));
    return;
  }
  read_level(tables.front(), scene);
  for (std::size_t i = 1; i < tables.size(); ++i) {
    tables[i].fault("a scene has only one level", "Draw the whole site in one plane");
  }
}

}  // namespace crowdtide
