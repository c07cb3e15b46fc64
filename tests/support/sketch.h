#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "scene/load.h"

namespace crowdtide::testing {

/// A rectangle, as a TOML value.
inline std::string box(double west, double south, double east, double north) {
  return fmt::format("\"POLYGON (({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1}))\"", west, south, east, north);
}

inline std::string line(Point from, Point to) {
  return fmt::format("\"LINESTRING ({} {}, {} {})\"", from.x, from.y, to.x, to.y);
}

/// Writes a scene in a few calls. Shapes and values are TOML.
class Sketch {
 public:
  explicit Sketch(const std::string& walkable, const std::vector<std::string>& obstacles = {}) {
    set("levels.ground.walkable", walkable);
    set("levels.ground.obstacles", fmt::format("[{}]", fmt::join(obstacles, ", ")));
  }

  template <class Value>
  Sketch& set(const std::string& key, const Value& value) {
    text_ += fmt::format("{} = {}\n", key, value);
    return *this;
  }
  Sketch& exit(const std::string& name, const std::string& area) {
    return set("exits." + name + ".area", area);
  }
  /// `keys` are those of an inline table.
  Sketch& crowd(const std::string& name, const std::string& keys) {
    return set("crowds." + name, "{" + keys + "}");
  }
  Sketch& crowd(const std::string& name, const std::string& area, int count, const std::string& exit) {
    return crowd(name, fmt::format("area = {}, count = {}, route = [\"{}\"]", area, count, exit));
  }
  Sketch& place(const std::string& name, const std::vector<Point>& positions,
                const std::string& keys = "speed = 1.3") {
    std::string list;
    for (const Point position : positions) {
      list += fmt::format("[{}, {}], ", position.x, position.y);
    }
    return crowd(name, fmt::format("positions = [{}], {}", list, keys));
  }
  Sketch& steering(const std::string& name) { return set("model.steering", '"' + name + '"'); }
  Sketch& duration(double seconds) { return set("simulation.duration", seconds); }

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] Scene scene() const { return parse_scene(text_); }

 private:
  std::string text_ = "format = 1\n";
};

}  // namespace crowdtide::testing
