#include "engine/tables/site_tables.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/tables/behaviour.h"
#include "engine/tables/route_tables.h"
#include "engine/tables/surface_tables.h"
#include "navigation/grid/density_cells.h"
#include "navigation/grid/narrow_gaps.h"

namespace crowdtide {
namespace {

void upload_grid(const Tiling& tiling, DeviceMemory& memory, kernels::World& world) {
  world.site.grid = tiling.grid(memory.copy(tiling.ranks(), tiling.ranks().size() + kernels::window_overrun));
  world.hash.counts = memory.zeros<std::int32_t>(world.site.grid.bin_count() + 1);
  world.hash.starts = memory.zeros<std::int32_t>(world.site.grid.bin_count() + 1 + kernels::window_overrun);

  kernels::DensityField& density = world.density;
  density.cell_count = tiling.cell_count<kernels::DensityLattice>();
  const std::size_t cells = density.cell_count + kernels::DensityLattice::per_tile;
  density.deposits = memory.zeros<std::uint64_t>(cells);
  const std::vector<Place> blocks = density_blocks(tiling);
  density.blocks = memory.copy(blocks);
  density.block_count = static_cast<int>(blocks.size());
  density.cells = memory.zeros<kernels::CellDensity<1>>(cells);
}

void upload_zones(const LevelLayout& layout, DeviceMemory& memory, kernels::Zones& tables) {
  std::vector<kernels::Zone> zones;
  std::vector<Line> outlines;
  for (const Measurement& measurement : layout.scene().measurements) {
    if (!measurement.line) {
      const Region area = layout.lay(measurement.level, measurement.area);
      const Box box = bounds(area);
      const auto first = static_cast<int>(outlines.size());
      std::ranges::transform(edges(area), std::back_inserter(outlines), to_line);
      zones.push_back({to_line({box.min, box.max}), first, static_cast<int>(outlines.size())});
    }
  }
  tables.zones = memory.copy(zones);
  tables.edges = memory.copy(outlines);
}

kernels::GateMeter make_meter(const Scene& scene, std::size_t index, DeviceMemory& memory) {
  const Gate& gate = scene.gates[index];
  kernels::GateMeter meter{};
  meter.quota = gate.quota.value_or(std::numeric_limits<int>::max());
  meter.credit = gate.service_time ? 0.0 : 1.0;
  meter.per_step =
      gate.per_minute ? *gate.per_minute / 60 * scene.time_step : kernels::GateMeter::ticket_slots;
  meter.counter = gate_counter(index);
  meter.service =
      gate.service_time ? memory.copy(std::vector{tabulate(*gate.service_time, scene.time_step)}) : nullptr;
  meter.seed = device_seed(scene);
  meter.step_up = static_cast<std::int32_t>(std::ceil(kernels::step_up_time / scene.time_step));
  return meter;
}

LineIndex upload_counting_lines(const SiteGrid& site_grid, DeviceMemory& memory,
                                kernels::CountingLines& tables) {
  const Scene& scene = site_grid.layout().scene();
  std::vector<kernels::CountingLine> counting_lines;
  std::vector<kernels::GateMeter> meters;
  const auto add = [&](const std::vector<Segment>& laid, int counter, int meter) {
    for (const Segment& copy : laid) {
      counting_lines.push_back({to_line(copy), counter, meter, 0});
    }
  };
  for (std::size_t index = 0; index < scene.gates.size(); ++index) {
    if (is_metered(scene.gates[index])) {
      add(site_grid.layout().gate_lines(index), gate_counter(index), static_cast<int>(meters.size()));
      meters.push_back(make_meter(scene, index, memory));
    }
  }
  for (std::size_t index = 0; index < scene.measurements.size(); ++index) {
    if (const Measurement& measurement = scene.measurements[index]; measurement.line) {
      add(site_grid.layout().lay(measurement.level, *measurement.line), measurement_counter(scene, index),
          -1);
    }
  }

  std::vector<Line> lines;
  std::ranges::transform(counting_lines, std::back_inserter(lines), &kernels::CountingLine::line);
  LineIndex index(site_grid.tiling(), std::move(lines), kernels::least_wall_reach, LineIndex::Keep::all);
  std::vector<kernels::CountingLine> listed;
  for (int tile = 0; tile < site_grid.tiling().count(); ++tile) {
    for (const int entry : index.near(tile)) {
      listed.emplace_back(counting_lines[entry]).end = index.first_entry(tile + 1);
    }
  }
  tables.listed = memory.copy(listed);
  tables.meters = memory.copy(meters);
  tables.meter_count = static_cast<int>(meters.size());
  return index;
}

/// The distance in metres within which a low wall can block one step's move, or separate an agent from a
/// density cell.
double low_wall_reach(const Scene& scene) {
  double fastest = 0.0;
  for (const Crowd& crowd : scene.crowds) {
    for (const Cohort& cohort : crowd.cohorts) {
      fastest = std::max(fastest, cohort.speed.most() * scene.model.body.max_speed_factor);
    }
  }
  return std::max((fastest + kernels::BodyParams::fastest_recoil) * scene.time_step + 0.25, 0.75);
}

std::vector<std::int32_t> walled_tiles(const Tiling& tiling, const std::vector<Line>& walls) {
  const LineIndex index(tiling, walls, kernels::least_wall_reach, LineIndex::Keep::facing);
  std::vector<std::int32_t> walled;
  for (int tile = 0; tile <= tiling.count(); ++tile) {
    walled.push_back(index.near(tile).empty() ? 0 : 1);
  }
  return walled;
}

void upload_walls(const LineIndex& tall, const LineIndex& low, const LineIndex& counting_lines,
                  DeviceMemory& memory, kernels::Site& site) {
  std::vector<Line> listed;
  const auto append = [&](const LineIndex& walls, int tile) {
    for (const int entry : walls.near(tile)) {
      listed.push_back(walls.lines()[entry]);
    }
    return static_cast<int>(listed.size());
  };
  std::vector<kernels::TileContents<1>> tiles;
  for (int tile = 0; tile <= tall.tiling().count(); ++tile) {
    tiles.push_back({static_cast<int>(listed.size()), append(tall, tile), append(low, tile),
                     counting_lines.near(tile).empty() ? -1 : counting_lines.first_entry(tile)});
  }
  site.walls = memory.copy(listed, listed.size() + 1);
  site.tiles = memory.copy(tiles);
}

}  // namespace

SiteTables::SiteTables(const SiteGrid& site_grid, Navigator& navigator, kernels::Backend& backend,
                       kernels::World& world)
    : site_grid_(&site_grid),
      navigator_(&navigator),
      backend_(&backend),
      lasting_(backend),
      changing_(backend),
      counting_lines_(upload_counting_lines(site_grid, lasting_, world.counting_lines)),
      floor_fields_(lasting_.zeros<std::int32_t>(navigator.floor_fields().size())) {
  world.routes.floor_fields = floor_fields_;
  const Place torus = to_place(site_grid.layout().scene().torus.value_or(Point(0.0)));
  world.torus = {torus.x.value, torus.y.value};
  upload_grid(site_grid.tiling(), lasting_, world);
  upload_surfaces(site_grid, lasting_, world.surfaces);
  upload_zones(site_grid.layout(), lasting_, world.zones);
}

void SiteTables::upload_floor_fields() {
  const std::vector<std::int32_t>& floor_fields = navigator_->floor_fields();
  backend_->upload(floor_fields_, floor_fields.data(), floor_fields.size() * sizeof(std::int32_t));
}

bool SiteTables::set_barriers(const Barriers& barriers, kernels::World& world) {
  if (barriers == barriers_ && changing_.bytes() > 0) {
    return false;
  }
  barriers_ = barriers;
  const Tiling& tiling = counting_lines_.tiling();
  const WallFaces faces = wall_faces(site_grid_->layout(), barriers);
  const std::vector<Line> walls = to_walls(faces.all());

  DeviceMemory memory(*backend_);
  const float reach = std::max(kernels::least_wall_reach, world.widest_search);
  const std::vector<Line> tall = with_narrow_gaps_closed(tiling, to_walls(faces.tall));
  world.site.walled = memory.copy(walled_tiles(tiling, tall));
  upload_walls(LineIndex(tiling, tall, reach, LineIndex::Keep::facing),
               LineIndex(tiling, to_walls(faces.low), low_wall_reach(site_grid_->layout().scene()),
                         LineIndex::Keep::facing),
               counting_lines_, memory, world.site);
  const DensityCells cells = make_density_cells(tiling, walls);
  world.density.links = memory.copy(cells.links);
  world.density.floor = memory.copy(cells.floor);
  if (barriers == lasting_barriers(site_grid_->layout().scene())) {
    navigator_->replan_under_lasting_walls();
  } else {
    navigator_->replan(walls);
  }
  upload_floor_fields();
  // The old tables can be freed now, because the uploads have waited for the steps that read them.
  changing_ = std::move(memory);
  return true;
}

}  // namespace crowdtide
