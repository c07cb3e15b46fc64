#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/primitives.h"

namespace crowdtide {

/// Metres. Beyond every map projection, and small enough to round to `resolution`.
inline constexpr double max_coordinate = 1e10;

/// In one text or file.
inline constexpr std::size_t max_vertices = 1'000'000;

class WktError : public std::runtime_error {
 public:
  WktError(const std::string& problem, int line) : std::runtime_error(problem), line_(line) {}

  /// Where the faulty shape starts, from 1.
  [[nodiscard]] int line() const { return line_; }

 private:
  int line_;
};

struct Drawing {
  std::vector<Shape> shapes;  ///< One for each WKT text, in order.
  /// JuPedSim's DXF converter writes five collections: floor, exits, start areas, waypoints and journeys.
  /// Only the first is a shape, and this counts the members of the others.
  int skipped = 0;
  std::vector<Shape> other_slots;  ///< Those others: four for each such text.
};

/// Reads any number of WKT texts, in any letter case, and drops their heights. Throws WktError.
Drawing read_wkt(std::string_view text);

/// A POLYGON, or else a MULTIPOLYGON, with `origin` added and every digit kept.
std::string to_wkt(const Region& region, Point origin);

}  // namespace crowdtide
