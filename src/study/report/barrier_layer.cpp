#include "study/report/barrier_layer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace crowdtide::report {

void BarrierBands::raise_to(std::span<const LoadedStretch> stretches) {
  const std::vector<HeatBand>& bands = layers()[barrier_layer].bands;
  const auto millimetres = [](Point point) {
    return std::pair<std::int64_t, std::int64_t>(std::llround(1000 * point.x), std::llround(1000 * point.y));
  };
  for (const LoadedStretch& stretch : stretches) {
    const auto reached = static_cast<std::size_t>(
        std::ranges::count_if(bands, [&](const HeatBand& band) { return stretch.load >= band.from; }));
    if (reached > 0) {
      const auto [from, to] = std::minmax({millimetres(stretch.face.from), millimetres(stretch.face.to)});
      std::size_t& band = floors_[floor_at(*scene_, middle(stretch.face), stretch.level)]
                                 [{from.first, from.second, to.first, to.second}];
      band = std::max(band, reached - 1);
    }
  }
}

std::string BarrierBands::encode(int floor) const {
  if (!floors_.contains(floor)) {
    return "";
  }
  const auto segment_of = [](const Ends& ends) {
    return Segment{Point(ends[0], ends[1]) / 1000.0, Point(ends[2], ends[3]) / 1000.0};
  };
  constexpr std::int64_t lowest = std::numeric_limits<std::int64_t>::min();
  constexpr double most_bend = 0.02;  // Radians.
  std::vector<std::string> paths(layers()[barrier_layer].bands.size());
  // The order of the map puts the first stretch of each line before the others.
  for (std::map<Ends, std::size_t> rest = floors_.at(floor); !rest.empty();) {
    auto [ends, band] = std::pair<Ends, std::size_t>(*rest.begin());
    rest.erase(rest.begin());
    auto next = rest.lower_bound({ends[2], ends[3], lowest, lowest});
    while (next != rest.end() && next->first[0] == ends[2] && next->first[1] == ends[3] &&
           next->second == band &&
           std::abs(cross(heading(segment_of(ends)), heading(segment_of(next->first)))) < most_bend) {
      ends = {ends[0], ends[1], next->first[2], next->first[3]};
      rest.erase(next);
      next = rest.lower_bound({ends[2], ends[3], lowest, lowest});
    }
    const auto [from, to] = segment_of(ends);
    paths[band] += fmt::format("M{:.2f} {:.2f} {:.2f} {:.2f}", from.x, -from.y, to.x, -to.y);
  }
  return fmt::to_string(fmt::join(paths, "|"));
}

}  // namespace crowdtide::report
