#include "geometry/hatching.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

namespace crowdtide {
namespace {

// The 7-24-25 triangle gives a rotation without trigonometry, whose last bits differ between systems.
constexpr Point row_direction{0.96, 0.28};
constexpr Point row_normal{-0.28, 0.96};

std::int64_t round_up(double value) {
  return static_cast<std::int64_t>(std::ceil(value));
}

}  // namespace

Hatching::Hatching(const Region& region, double pitch) : pitch_(pitch) {
  if (region.empty()) {
    return;
  }
  const Box box = bounds(region);
  origin_ = (box.min + box.max) / 2.0;
  const auto tilt = [this](Point point) {
    return Point(glm::dot(point - origin_, row_direction), glm::dot(point - origin_, row_normal) / pitch_);
  };

  std::vector<std::pair<std::int64_t, double>> crossings;
  for (const Segment& edge : edges(region)) {
    const Point a = tilt(edge.from);
    const Point b = tilt(edge.to);
    for (std::int64_t row = round_up(std::min(a.y, b.y)); row < round_up(std::max(a.y, b.y)); ++row) {
      crossings.emplace_back(row, a.x + (b.x - a.x) * (static_cast<double>(row) - a.y) / (b.y - a.y));
    }
  }
  std::ranges::sort(crossings);

  double total = 0.0;
  for (std::size_t i = 0; i + 1 < crossings.size(); i += 2) {
    const auto [row, from] = crossings[i];
    const double to = crossings[i + 1].second;
    total += to - from;
    strokes_.push_back({row, from, to, total});
  }
}

std::vector<Point> Hatching::lattice() const {
  const double spacing = pitch_ / pitch_per_spacing;
  std::vector<Point> points;
  for (const Stroke& stroke : strokes_) {
    const double shift = stroke.row % 2 == 0 ? 0.0 : 0.5;
    for (auto i = round_up(stroke.from / spacing - shift); i < round_up(stroke.to / spacing - shift); ++i) {
      points.push_back(place((static_cast<double>(i) + shift) * spacing, static_cast<double>(stroke.row)));
    }
  }
  return points;
}

Point Hatching::at(double along, double across) const {
  if (strokes_.empty()) {
    return origin_;
  }
  const double length = along * strokes_.back().total;
  const Stroke& stroke = *std::ranges::lower_bound(strokes_, length, {}, &Stroke::total);
  return place(stroke.to - (stroke.total - length), static_cast<double>(stroke.row) + across - 0.5);
}

Point Hatching::place(double along, double row) const {
  return origin_ + row_direction * along + row_normal * (row * pitch_);
}

}  // namespace crowdtide
