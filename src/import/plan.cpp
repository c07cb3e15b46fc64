#include "import/plan.h"

#include <algorithm>
#include <glm/common.hpp>

#include "geometry/linework.h"
#include "import/notes.h"

namespace crowdtide::importing {

std::string_view name_of(Role role) {
  return std::ranges::find(roles, role, &NamedRole::role)->name;
}

bool is_empty(const Shape& shape) {
  return shape.polygons.empty() && shape.lines.empty() && shape.points.empty();
}

std::string contents(const Shape& shape) {
  std::vector<std::string> parts;
  const auto add = [&](std::size_t count, std::string_view noun) {
    if (count > 0) {
      parts.push_back(counted(count, noun));
    }
  };
  const auto outlines = static_cast<std::size_t>(std::ranges::count_if(shape.lines, is_closed));
  add(shape.polygons.size(), "polygon");
  add(outlines, "outline");
  add(shape.lines.size() - outlines, "line");
  add(shape.points.size(), "point");
  return parts.empty() ? "nothing" : listed(parts);
}

Box extent(const std::vector<Point>& points) {
  Box box{points.front(), points.front()};
  for (const Point point : points) {
    box = joined(box, {point, point});
  }
  return box;
}

std::optional<Box> extent(const Shape& shape) {
  std::optional<Box> box;
  for (const Polygon& polygon : shape.polygons) {
    box = joined(box, extent(polygon.outline));
  }
  for (const Polyline& line : shape.lines) {
    box = joined(box, extent(line));
  }
  return shape.points.empty() ? box : joined(box, extent(shape.points));
}

std::optional<Box> extent(const Plan& plan, const std::vector<Role>& among) {
  std::optional<Box> box;
  for (const Layer& layer : plan.layers) {
    const bool counts = among.empty() || (layer.role && std::ranges::count(among, *layer.role) > 0);
    if (const std::optional<Box> own = counts ? extent(layer.shape) : std::nullopt) {
      box = joined(box, *own);
    }
  }
  return box;
}

Box joined(const std::optional<Box>& box, const Box& more) {
  return box ? Box{glm::min(box->min, more.min), glm::max(box->max, more.max)} : more;
}

Box grown(const Box& box, double margin) {
  return {box.min - margin, box.max + margin};
}

bool overlap(const Box& a, const Box& b) {
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

double longer_side(const Box& box) {
  return std::max(box.max.x - box.min.x, box.max.y - box.min.y);
}

double box_area(const Box& box) {
  return (box.max.x - box.min.x) * (box.max.y - box.min.y);
}

}  // namespace crowdtide::importing
