#include "study/report/heat_layers.h"

#include <cmath>
#include <limits>

#include "geometry/region_index.h"
#include "model/measures/risk.h"
#include "study/report/barrier_layer.h"

namespace crowdtide::report {
namespace {

using kernels::Facility;

/// A cell's band index plus 1 for each layer, or 0 for no band.
using Bands = std::array<std::uint8_t, cell_layers>;

/// A floor's cells in ascending order, as pairs of raster position and index in the risk maps.
using Raster = std::vector<std::pair<std::int64_t, std::size_t>>;

Raster lay_out(std::span<const MapCell> cells, int floor, FloorHeat& heat) {
  Raster raster;
  std::int64_t east = std::numeric_limits<int>::min();
  heat.x = heat.y = std::numeric_limits<int>::max();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].level == floor) {
      raster.emplace_back(0, i);
      heat.x = std::min<std::int64_t>(heat.x, cells[i].x);
      heat.y = std::min<std::int64_t>(heat.y, cells[i].y);
      east = std::max<std::int64_t>(east, cells[i].x);
    }
  }
  heat.columns = std::max<std::int64_t>(east - heat.x + 1, 1);
  for (auto& [place, i] : raster) {
    place = (cells[i].y - heat.y) * heat.columns + cells[i].x - heat.x;
  }
  std::ranges::sort(raster);
  return raster;
}

std::vector<Facility> facilities_of(const Scene& scene, std::span<const MapCell> cells) {
  std::vector<Facility> facilities(cells.size(), Facility::walkway);
  const auto paint = [&](const Region& area, int level, Facility facility) {
    if (area.empty()) {
      return;
    }
    const Box box = bounds(area);
    const RegionIndex inside(area);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Point centre = Point(cells[i].x, cells[i].y) + 0.5;
      if (centre.x >= box.min.x && centre.x <= box.max.x && centre.y >= box.min.y && centre.y <= box.max.y &&
          cells[i].level == floor_at(scene, centre, level) && inside.contains(centre)) {
        facilities[i] = facility;
      }
    }
  };
  for (const Surface& surface : scene.surfaces) {
    paint(surface.area, surface.level, surface.tread > 0 ? Facility::stair : Facility::walkway);
  }
  for (const Queue& queue : scene.queues) {
    paint(queue.area, queue.level, Facility::queue);
  }
  for (const Waypoint& waypoint : scene.waypoints) {
    paint(waypoint.area, waypoint.level, Facility::queue);
  }
  return facilities;
}

/// Sets each cell's bands to the maximum of its current bands and its bands in `map`.
void raise_to(const RiskMap& map, std::span<const Facility> facilities, std::span<Bands> cells) {
  const auto& all = layers();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (map.density[i] < all[0].bands.front().from) {
      continue;
    }
    const std::array values{map.density[i],
                            static_cast<float>(kernels::service_level(facilities[i], map.density[i])),
                            map.pressure[i], map.load[i]};
    for (std::size_t layer = 0; layer < cell_layers; ++layer) {
      const std::vector<HeatBand>& bands = all[layer].bands;
      for (std::uint8_t& band = cells[i][layer]; band < bands.size() && values[layer] >= bands[band].from;) {
        ++band;
      }
    }
  }
}

Frame encode(const Raster& raster, std::span<const Bands> cells) {
  Frame frame;
  for (std::size_t layer = 0; layer < cell_layers; ++layer) {
    std::uint8_t band = 0;
    std::int64_t length = 0;
    const auto append = [&](std::uint8_t next, std::int64_t count) {
      if (next != band && count > 0) {
        if (length > 0) {
          frame[layer] += static_cast<char>('a' + band);
          frame[layer] += length > 1 ? std::to_string(length) : "";
        }
        band = next;
        length = 0;
      }
      length += count;
    };
    for (std::int64_t next_place = 0; const auto& [place, i] : raster) {
      append(0, place - next_place);
      append(cells[i][layer], 1);
      next_place = place + 1;
    }
    // Appending an empty cell flushes the last run of drawn cells.
    append(0, 1);
  }
  return frame;
}

}  // namespace

const std::array<Layer, cell_layers + 1>& layers() {
  // Each scale darkens as it gets worse, so that it still reads when printed in grey.
  static const std::array<Layer, cell_layers + 1> all{Layer{"Density",
                                                            "people per m²",
                                                            {{0.1f, "under 1", "#e4f0f7"},
                                                             {1, "1 to 2", "#bfdcec"},
                                                             {2, "2 to 3", "#e9d57a"},
                                                             {3, "3 to 4", "#f0ab45"},
                                                             {4, "4 to 5", "#e8732a"},
                                                             {5, "5 to 7: danger", "#c41a1a"},
                                                             {7, "7 or more: crush", "#470a38"}}},
                                                      Layer{"Level of service",
                                                            "Fruin's grade",
                                                            {{0, "A: free", "#e4f0f7"},
                                                             {1, "B", "#bfdcec"},
                                                             {2, "C", "#e9d57a"},
                                                             {3, "D", "#f0ab45"},
                                                             {4, "E: at capacity", "#e8732a"},
                                                             {5, "F: jammed", "#c41a1a"}}},
                                                      Layer{"Crowd pressure",
                                                            "1/s²",
                                                            {{0.001f, "under 0.01", "#bfdcec"},
                                                             {0.01f, "0.01 to 0.02", "#f0ab45"},
                                                             {0.02f, "0.02 to 0.04: turbulence", "#c41a1a"},
                                                             {0.04f, "0.04 or more", "#470a38"}}},
                                                      Layer{"Load",
                                                            "simulated newtons",
                                                            {{50, "50 to 300", "#bfdcec"},
                                                             {300, "300 to 600", "#f0ab45"},
                                                             {600, "600 to 1,100", "#c41a1a"},
                                                             {1100, "1,100 or more", "#470a38"}}},
                                                      Layer{"Barrier load",
                                                            "simulated newtons on a metre",
                                                            {{100, "100 to 500", "#8fc1de"},
                                                             {500, "500 to 1,000", "#e9c44a"},
                                                             {1000, "1,000 to 2,500", "#e8732a"},
                                                             {2500, "2,500 to 5,000", "#c41a1a"},
                                                             {5000, "5,000 or more", "#470a38"}}}};
  return all;
}

std::vector<FloorHeat> heat_of(const Trial& trial, double step) {
  std::vector<FloorHeat> floors(
      std::ranges::count_if(trial.scene().levels, [](const Level& level) { return !level.flight; }));
  std::vector<Raster> rasters;
  rasters.reserve(floors.size());
  for (FloorHeat& floor : floors) {
    rasters.push_back(lay_out(trial.cells, static_cast<int>(rasters.size()), floor));
  }
  const std::vector<Facility> facilities = facilities_of(trial.scene(), trial.cells);
  std::vector<Bands> worst(trial.cells.size());
  std::vector<Bands> current(trial.cells.size());
  BarrierBands worst_walls(trial.scene());
  BarrierBands current_walls(trial.scene());
  std::optional<std::size_t> frame;
  const auto close_frame = [&] {
    for (std::size_t floor = 0; frame && floor < floors.size(); ++floor) {
      floors[floor].frames.resize(*frame);
      floors[floor].frames.push_back(encode(rasters[floor], current));
      floors[floor].frames.back()[barrier_layer] = current_walls.encode(static_cast<int>(floor));
    }
    current_walls.clear();
    std::ranges::fill(current, Bands{});
  };
  trial.run.visit_maps([&](const RiskMap& map) {
    const double middle = std::clamp((map.start + map.end) / 2, 0.0, std::max(trial.end(), 0.0));
    if (const auto next = static_cast<std::size_t>(middle / step); next != frame) {
      close_frame();
      frame = next;
    }
    raise_to(map, facilities, current);
    raise_to(map, facilities, worst);
    if (map.barrier_loads) {
      current_walls.raise_to(*map.barrier_loads);
      worst_walls.raise_to(*map.barrier_loads);
    }
  });
  close_frame();
  for (std::size_t floor = 0; floor < floors.size(); ++floor) {
    floors[floor].worst = encode(rasters[floor], worst);
    floors[floor].worst[barrier_layer] = worst_walls.encode(static_cast<int>(floor));
  }
  return floors;
}

}  // namespace crowdtide::report
