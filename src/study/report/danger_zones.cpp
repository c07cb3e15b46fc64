#include "study/report/danger_zones.h"

#include <algorithm>
#include <array>
#include <map>

namespace crowdtide::report {
namespace {

constexpr float danger_density = 5.0f;
constexpr float congestion_density = 4.0f;

/// A cell's level, x and y.
using Address = std::array<std::int64_t, 3>;

/// Groups the indices of cells that touch, at an edge or a corner.
std::vector<std::vector<std::size_t>> group_adjoining(std::map<Address, std::size_t> loose) {
  std::vector<std::vector<std::size_t>> groups;
  while (!loose.empty()) {
    std::vector<std::size_t>& group = groups.emplace_back();
    for (std::vector<Address> open{loose.begin()->first}; !open.empty();) {
      const auto [level, x, y] = open.back();
      open.pop_back();
      if (const auto cell = loose.extract({level, x, y})) {
        group.push_back(cell.mapped());
        for (int neighbour = 0; neighbour < 9; ++neighbour) {
          open.push_back({level, x + neighbour % 3 - 1, y + neighbour / 3 - 1});
        }
      }
    }
  }
  return groups;
}

void add_window(const RiskMap& map, std::span<const MapCell> cells, std::span<const std::size_t> group,
                DangerZone& zone) {
  int dense = 0;
  for (const std::size_t i : group) {
    dense += map.density[i] >= danger_density ? 1 : 0;
    if (map.density[i] > zone.peak.value) {
      zone.peak = {map.density[i], map.start, Point(cells[i].x, cells[i].y) + 0.5, cells[i].level};
    }
  }
  if (dense > 0) {
    zone.first = zone.most_cells == 0 ? map.start : zone.first;
    zone.last = map.end;
    zone.seconds += map.end - map.start;
    zone.most_cells = std::max(zone.most_cells, dense);
  }
}

}  // namespace

Dangers find_dangers(const RunReader& run, std::span<const MapCell> cells) {
  std::vector<float> worst(cells.size());
  std::vector<double> congested(cells.size());
  double seconds = 0.0;
  run.visit_maps([&](const RiskMap& map) {
    seconds += map.end - map.start;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      worst[i] = std::max(worst[i], map.density[i]);
      congested[i] += map.density[i] > congestion_density ? map.end - map.start : 0.0;
    }
  });

  Dangers dangers;
  std::map<Address, std::size_t> dense;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].level >= 0) {
      dangers.congested_cells += congested[i] > 0.1 * seconds ? 1 : 0;
      if (worst[i] >= danger_density) {
        dense[{cells[i].level, cells[i].x, cells[i].y}] = i;
      }
    }
  }
  const std::vector<std::vector<std::size_t>> groups = group_adjoining(std::move(dense));
  dangers.zones.resize(groups.size());
  run.visit_maps([&](const RiskMap& map) {
    for (std::size_t zone = 0; zone < groups.size(); ++zone) {
      add_window(map, cells, groups[zone], dangers.zones[zone]);
    }
  });
  std::ranges::stable_sort(dangers.zones, std::greater(),
                           [](const DangerZone& zone) { return zone.peak.value; });
  return dangers;
}

}  // namespace crowdtide::report
