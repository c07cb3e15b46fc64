#pragma once

#include <optional>
#include <string_view>

#include "geometry/wkt.h"
#include "scene/field.h"
#include "scene/scene.h"

// Shapes come back in local coordinates, and are checked against the floor. While the scene has no floor,
// because that is faulty itself, only their spelling is checked.
namespace crowdtide {

inline constexpr std::string_view example_area = R"wkt("POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))")wkt";
inline constexpr std::string_view example_line = R"wkt("LINESTRING (0 0, 4 0)")wkt";

/// WKT or `{ file = "plan.wkt" }`, in the user's coordinates. A file's text takes the place of its name in
/// the document, which makes the document self-contained.
std::optional<Drawing> read_drawing(const Field& field);

/// Adds the members of `more` to `shape`.
void append(Shape& shape, const Shape& more);

/// One drawing or a list of them, with its lines as thin walls. Not clipped to the floor.
Region read_barrier(const Field& field, const Scene& scene);

/// One drawing or a list of them, clipped to the floor.
Region read_area(const Field& field, const Scene& scene);

/// Notes a fault, and returns false, unless some of `line` is on the floor.
bool check_on_floor(const Field& field, const Segment& line, const Scene& scene);

/// A LINESTRING of two points that touches the floor.
std::optional<Segment> read_line(const Field& field, const Scene& scene);

/// [x, y] or a POINT, wherever it lies.
std::optional<Point> read_point(const Field& field, const Scene& scene);

}  // namespace crowdtide
