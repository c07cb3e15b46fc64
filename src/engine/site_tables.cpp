#include "engine/site_tables.h"

#include <algorithm>
#include <limits>

#include "navigation/density_cells.h"

namespace crowdtide {
namespace {

void upload_grid(const Tiling& tiling, DeviceMemory& memory, kernels::World& world) {
  world.site.grid = tiling.grid(memory.copy(tiling.ranks()));
  world.hash.counts = memory.zeros<std::int32_t>(world.site.grid.bin_count() + 1);
  world.hash.starts = memory.zeros<std::int32_t>(world.site.grid.bin_count() + 1);

  kernels::DensityField& density = world.density;
  density.cell_count = tiling.cell_count<kernels::DensityLattice>();
  const std::size_t cells = density.cell_count + kernels::DensityLattice::per_tile;
  density.deposits = memory.zeros<std::uint64_t>(cells);
  density.sums[0] = memory.zeros<kernels::CellSums<1>>(cells);
  density.sums[1] = memory.zeros<kernels::CellSums<1>>(cells);
  density.cells = memory.zeros<kernels::CellDensity<1>>(cells);
}

void upload_zones(const Scene& scene, DeviceMemory& memory, kernels::Zones& tables) {
  std::vector<kernels::Zone> zones;
  std::vector<Line> outlines;
  for (const Measurement& measurement : scene.measurements) {
    if (!measurement.line) {
      const Box box = bounds(measurement.area);
      const auto first = static_cast<int>(outlines.size());
      std::ranges::transform(edges(measurement.area), std::back_inserter(outlines), to_line);
      zones.push_back({to_line({box.min, box.max}), first, static_cast<int>(outlines.size())});
    }
  }
  tables.zones = memory.copy(zones);
  tables.edges = memory.copy(outlines);
}

kernels::Meter make_meter(const Gate& gate, int counter, double time_step) {
  kernels::Meter meter{};
  meter.quota = gate.quota.value_or(std::numeric_limits<int>::max());
  meter.credit = 1.0;
  meter.per_step = gate.per_minute ? *gate.per_minute / 60 * time_step : kernels::Meter::booths;
  meter.counter = counter;
  return meter;
}

LineIndex upload_thresholds(const Scene& scene, const Tiling& tiling, DeviceMemory& memory,
                            kernels::Thresholds& tables) {
  std::vector<kernels::Threshold> thresholds;
  std::vector<kernels::Meter> meters;
  for (std::size_t index = 0; index < scene.gates.size(); ++index) {
    if (const Gate& gate = scene.gates[index]; gate.per_minute || gate.quota) {
      thresholds.push_back({to_line(gate.line), gate_counter(index), static_cast<int>(meters.size())});
      meters.push_back(make_meter(gate, gate_counter(index), scene.time_step));
    }
  }
  for (std::size_t index = 0; index < scene.measurements.size(); ++index) {
    if (const std::optional<Segment>& line = scene.measurements[index].line) {
      thresholds.push_back({to_line(*line), measurement_counter(scene, index), -1});
    }
  }

  std::vector<Line> lines;
  std::ranges::transform(thresholds, std::back_inserter(lines), &kernels::Threshold::line);
  LineIndex index(tiling, std::move(lines), kernels::least_wall_reach, LineIndex::Keep::all);
  std::vector<kernels::Threshold> listed;
  std::ranges::transform(index.entries(), std::back_inserter(listed),
                         [&](int entry) { return thresholds[entry]; });
  tables.listed = memory.copy(listed);
  tables.meters = memory.copy(meters);
  tables.meter_count = static_cast<int>(meters.size());
  return index;
}

void upload_walls(const LineIndex& walls, const LineIndex& thresholds, DeviceMemory& memory,
                  kernels::Site& site) {
  std::vector<Line> listed;
  std::ranges::transform(walls.entries(), std::back_inserter(listed),
                         [&](int entry) { return walls.lines()[entry]; });
  std::vector<kernels::TileContents<1>> tiles;
  for (int tile = 0; tile <= walls.tiling().count(); ++tile) {
    tiles.push_back({walls.first_entry(tile), walls.first_entry(tile + 1), thresholds.first_entry(tile),
                     thresholds.first_entry(tile + 1)});
  }
  site.walls = memory.copy(listed, listed.size() + 1);
  site.tiles = memory.copy(tiles);
}

}  // namespace

SiteTables::SiteTables(const Scene& scene, const Tiling& tiling, const Navigator& navigator,
                       kernels::Backend& backend, kernels::World& world)
    : scene_(&scene),
      navigator_(&navigator),
      backend_(&backend),
      lasting_(backend),
      changing_(backend),
      thresholds_(upload_thresholds(scene, tiling, lasting_, world.thresholds)) {
  upload_grid(tiling, lasting_, world);
  upload_zones(scene, lasting_, world.zones);
}

bool SiteTables::raise(const Barriers& barriers, kernels::World& world) {
  if (barriers == barriers_ && changing_.bytes() > 0) {
    return false;
  }
  barriers_ = barriers;
  const Tiling& tiling = thresholds_.tiling();
  const std::vector<Line> walls = to_walls(wall_faces(*scene_, barriers));

  DeviceMemory memory(*backend_);
  const float reach = std::max(kernels::least_wall_reach, world.widest_search);
  upload_walls(LineIndex(tiling, walls, reach, LineIndex::Keep::facing), thresholds_, memory, world.site);
  const DensityCells cells = survey_density_cells(tiling, walls);
  world.density.links = memory.copy(cells.links);
  world.density.floor = memory.copy(cells.floor);
  world.routes.signposts = barriers == lasting_barriers(*scene_) ? memory.copy(navigator_->signposts())
                                                                 : memory.copy(navigator_->replan(walls));
  // The uploads have waited for the steps that read the old tables.
  changing_ = std::move(memory);
  return true;
}

}  // namespace crowdtide
