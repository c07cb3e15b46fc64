#include "viewer/surround_log.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace crowdtide::viewer {

// Sums, over the edges, the part of the disc that lies in the triangle between the centre and the edge.
// That is a triangle where the edge is inside the circle, and a sector where it is outside.
double area_within(const Region& floor, Point centre, double radius) {
  const auto sector = [&](Point from, Point to) {
    return radius * radius * std::atan2(cross(from, to), glm::dot(from, to));
  };
  double twice = 0.0;
  for (const Segment& edge : edges(floor)) {
    const Point from = edge.from - centre;
    const Point along = edge.to - edge.from;
    const double squared = glm::dot(along, along);
    const double nearest = -glm::dot(from, along) / squared;
    const double half_chord =
        std::sqrt(std::max(nearest * nearest + (radius * radius - glm::dot(from, from)) / squared, 0.0));
    const Point enters = from + std::clamp(nearest - half_chord, 0.0, 1.0) * along;
    const Point leaves = from + std::clamp(nearest + half_chord, 0.0, 1.0) * along;
    twice += sector(from, enters) + cross(enters, leaves) + sector(leaves, from + along);
  }
  return 0.5 * twice;
}

SurroundLog::SurroundLog(const std::filesystem::path& file, Point origin) : file_(file), origin_(origin) {
  file_.write("time,id,x,y,density,surround,surround_area,surround_density\n");
}

void SurroundLog::observe(double time, const Followed& followed) {
  const double second = std::floor(time + 1e-6);
  if (std::exchange(last_second_, second) != second) {
    const Figure& figure = followed.figure;
    file_.write(fmt::format("{:.3f},{},{:.3f},{:.3f},{:.2f},{},{:.1f},{:.3f}\n", time, figure.id,
                            origin_.x + figure.x, origin_.y + figure.y, followed.density, followed.surround,
                            followed.surround_area, followed.surround_density));
  }
}

}  // namespace crowdtide::viewer
