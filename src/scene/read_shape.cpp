#include "scene/read_shape.h"

#include <fmt/format.h>

#include <algorithm>
#include <glm/common.hpp>
#include <string>
#include <utility>
#include <vector>

#include "geometry/operations.h"
#include "scene/limits.h"
#include "scene/text_file.h"

namespace crowdtide {
namespace {

/// Parses `text`, which came from `file` or, without one, from the scene itself.
std::optional<Drawing> parse(const Field& field, const std::string& text, const std::string& file) {
  try {
    Drawing drawing = read_wkt(text);
    if (drawing.skipped > 0) {
      field.warn(fmt::format("only the floor of this JuPedSim drawing was read, and {} other shapes were not",
                             drawing.skipped),
                 "Give its exits, start areas and waypoints tables of their own");
    }
    return drawing;
  } catch (const WktError& error) {
    const Source source = file.empty() ? field.source() : Source{file, error.line(), field.source().key};
    const std::string remedy = text.ends_with(".wkt")
                                   ? fmt::format("To read a file, write {{ file = \"{}\" }}", text)
                                   : fmt::format("Write shapes like {} or {}", example_area, example_line);
    field.findings().faults.push_back({source, fmt::format("not valid WKT: {}", error.what()), remedy});
    return std::nullopt;
  }
}

std::optional<Drawing> read_drawing_file(const Field& field) {
  field.allow_keys({"file"});
  const std::optional<std::string> name = field["file"].required(R"(file = "plan.wkt")").text();
  if (!name) {
    return std::nullopt;
  }
  const std::filesystem::path file = field.findings().file.parent_path() / *name;
  try {
    const std::string text = read_text_file(file);
    field.value().content = text;
    field.value().children.clear();
    return parse(field, text, file.string());
  } catch (const InputError& error) {
    Fault fault = error.faults().front();
    if (fault.source.line == 0) {
      fault = {field.source(), file.string() + " " + fault.problem,
               "Give its path relative to the scene file"};
    }
    field.findings().faults.push_back(std::move(fault));
    return std::nullopt;
  }
}

/// Every member of one drawing or a list of them. Gives nothing if any is faulty.
std::optional<Shape> read_shape(const Field& field, const Scene& scene) {
  Shape all;
  bool sound = static_cast<bool>(field);
  for (const Field& item : field.one_or_more()) {
    if (const std::optional<Drawing> drawing = read_drawing(item)) {
      std::ranges::for_each(drawing->shapes, [&](const Shape& shape) { append(all, shape); });
    } else {
      sound = false;
    }
  }
  return sound ? std::optional(to_local(std::move(all), scene.origin)) : std::nullopt;
}

/// Local coordinates must fit the engine's fixed point, even those that overhang the floor.
bool within_reach(const Field& field, const Box& box) {
  if (std::min(box.min.x, box.min.y) >= -limits::site_width &&
      std::max(box.max.x, box.max.y) <= 2.0 * limits::site_width) {
    return true;
  }
  field.fault(fmt::format("this reaches more than {} km beyond the floor", limits::site_width / 1000.0),
              "Draw it in metres, in the coordinates of the floor");
  return false;
}

void fault_off_floor(const Field& field, const Scene& scene) {
  const Box box = bounds(scene.levels.front().floor);
  const Point min = box.min + scene.origin;
  const Point max = box.max + scene.origin;
  field.fault("this lies outside the floor",
              fmt::format("Move it clear of obstacles and onto the floor, which spans ({:.2f}, {:.2f}) to "
                          "({:.2f}, {:.2f})",
                          min.x, min.y, max.x, max.y));
}

}  // namespace

std::optional<Drawing> read_drawing(const Field& field) {
  if (field.is<Value::Table>()) {
    return read_drawing_file(field);
  }
  if (field.is<std::string>()) {
    return parse(field, field.text().value_or(""), "");
  }
  field.mismatch("a shape", fmt::format("Write WKT such as {}, or {{ file = \"plan.wkt\" }}", example_area));
  return std::nullopt;
}

void append(Shape& shape, const Shape& more) {
  shape.polygons.insert(shape.polygons.end(), more.polygons.begin(), more.polygons.end());
  shape.lines.insert(shape.lines.end(), more.lines.begin(), more.lines.end());
  shape.points.insert(shape.points.end(), more.points.begin(), more.points.end());
}

Region read_barrier(const Field& field, const Scene& scene) {
  const std::optional<Shape> shape = read_shape(field, scene);
  if (shape && !shape->points.empty()) {
    field.fault("a point blocks nothing", "Draw a POLYGON, or a LINESTRING for a thin wall");
  }
  if (!shape || scene.levels.empty()) {
    return {};
  }
  Region barrier = to_barrier(*shape);
  return barrier.empty() || within_reach(field, bounds(barrier)) ? barrier : Region{};
}

Region read_area(const Field& field, const Scene& scene) {
  const std::optional<Shape> shape = read_shape(field, scene);
  if (!shape) {
    return {};
  }
  const Region drawn = to_area(*shape);
  if (drawn.empty() || !shape->lines.empty() || !shape->points.empty()) {
    field.fault("this is not an area", fmt::format("Give only polygons, such as {}", example_area));
    return {};
  }
  if (scene.levels.empty()) {
    return {};
  }
  Region clipped = intersect(drawn, scene.levels.front().floor);
  if (clipped.empty()) {
    fault_off_floor(field, scene);
  }
  return clipped;
}

bool check_on_floor(const Field& field, const Segment& line, const Scene& scene) {
  if (scene.levels.empty()) {
    return false;
  }
  const bool on_floor = touches(scene.levels.front().floor, line);
  if (!on_floor) {
    fault_off_floor(field, scene);
  }
  return on_floor;
}

std::optional<Segment> read_line(const Field& field, const Scene& scene) {
  const std::optional<Shape> shape = read_shape(field, scene);
  if (!shape) {
    return std::nullopt;
  }
  if (shape->lines.size() != 1 || shape->lines[0].size() != 2 || shape->lines[0][0] == shape->lines[0][1] ||
      !shape->polygons.empty() || !shape->points.empty()) {
    field.fault("this is not one straight line",
                fmt::format("Give two different points, such as {}", example_line));
    return std::nullopt;
  }
  const Segment line{shape->lines[0][0], shape->lines[0][1]};
  const Box box{glm::min(line.from, line.to), glm::max(line.from, line.to)};
  return check_on_floor(field, line, scene) && within_reach(field, box) ? std::optional(line) : std::nullopt;
}

std::optional<Point> read_point(const Field& field, const Scene& scene) {
  if (field.is<std::string>()) {
    const std::optional<Shape> shape = read_shape(field, scene);
    if (!shape) {
      return std::nullopt;
    }
    if (shape->points.size() == 1 && shape->lines.empty() && shape->polygons.empty()) {
      return shape->points.front();
    }
  } else if (const std::vector<Field> pair = field.one_or_more(); pair.size() == 2) {
    constexpr Range range{-max_coordinate, max_coordinate, "m"};
    const std::optional<double> x = pair[0].number(range);
    const std::optional<double> y = pair[1].number(range);
    return x && y ? std::optional(to_local(Point(*x, *y), scene.origin)) : std::nullopt;
  }
  field.mismatch("a point", "Write it as [x, y]");
  return std::nullopt;
}

}  // namespace crowdtide
