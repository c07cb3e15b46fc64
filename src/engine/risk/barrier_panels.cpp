#include "engine/risk/barrier_panels.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/checkpoints/archive.h"
#include "engine/host/timetable.h"
#include "engine/risk/assess.h"
#include "geometry/region_index.h"

namespace crowdtide {
namespace {

/// Metres in front of a panel at which its centre is put.
constexpr double panel_clearance = 0.01;
/// Metres in front of a panel at which its level and its measurement areas are looked up. That point is
/// within the bodies that press on it.
constexpr double body_depth = 0.15;

Point in_front_of(const Line& panel, double metres) {
  const Segment face = to_segment(panel);
  return middle(face) + metres * left_of(heading(face));
}

/// The faces that people can press on: those of the walls, and both faces of each metered gate.
std::vector<Segment> bearing_faces(const LevelLayout& layout, const Barriers& barriers) {
  Barriers holding = barriers;
  for (std::size_t index = 0; index < holding.gates.size(); ++index) {
    holding.gates[index] = barriers.gates[index] || is_metered(layout.scene().gates[index]);
  }
  return wall_faces(layout, holding).all();
}

/// A panel's tile and its ends. Panels are sorted by this.
using PanelKey = std::tuple<int, std::int32_t, std::int32_t, std::int32_t, std::int32_t>;

PanelKey key_of(const Tiling& tiling, const Line& line) {
  return {tiling.tile(to_place(in_front_of(line, panel_clearance))), line.x0.value, line.y0.value,
          line.x1.value, line.y1.value};
}

/// Cuts each face into equal panels, and leaves out those that have no floor in front of them.
std::vector<PanelKey> cut_into_panels(const Tiling& tiling, const std::vector<Segment>& faces) {
  // In panels. With it, rounding cannot give a turned copy of a wall one panel more, and no panel is empty.
  constexpr double slack = 0.01;
  std::vector<PanelKey> keys;
  for (const Segment& face : faces) {
    const double count = std::ceil(length(face) / kernels::Panel::longest - slack);
    const auto joint = [&](int index) { return glm::mix(face.from, face.to, index / count); };
    for (int index = 0; index < count; ++index) {
      keys.push_back(key_of(tiling, to_line({joint(index), joint(index + 1)})));
    }
  }
  std::erase_if(keys, [&](const PanelKey& key) { return std::get<0>(key) == tiling.count(); });
  std::ranges::sort(keys);
  keys.erase(std::ranges::unique(keys).begin(), keys.end());
  return keys;
}

kernels::Panel to_panel(const Line& line) {
  const glm::vec2 normal = left_of(heading(to_segment(line)));
  return {to_place(in_front_of(line, panel_clearance)), {normal.x, normal.y}};
}

}  // namespace

bool BarrierPanels::set_barriers(const Barriers& barriers, kernels::World& world) {
  if (barriers_ == barriers) {
    return false;
  }
  barriers_ = barriers;
  const Tiling& tiling = site_grid_->tiling();
  const std::vector<PanelKey> keys = cut_into_panels(tiling, bearing_faces(site_grid_->layout(), barriers));

  std::vector<kernels::PanelLoad> loads(keys.size());
  std::vector<LoadedPanel> gone;
  for (const auto& [line, load] : loaded()) {
    if (const auto same = std::ranges::equal_range(keys, key_of(tiling, line)); !same.empty()) {
      loads[same.begin() - keys.begin()] = load;
    } else if (load.greatest() > 0) {
      gone.push_back({line, {.pushes = 0, .latest = 0, .before = load.greatest()}});
    }
  }
  absent_ = std::move(gone);

  lines_.clear();
  std::vector<kernels::Panel> panels;
  std::vector<std::int32_t> starts(tiling.count() + 2);
  for (const auto& [tile, x0, y0, x1, y1] : keys) {
    lines_.push_back({x0, y0, x1, y1});
    panels.push_back(to_panel(lines_.back()));
    ++starts[tile + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  DeviceMemory memory(*backend_);
  world.barrier_loads = {world.site.grid, memory.copy(panels), memory.copy(starts), memory.copy(loads),
                         static_cast<std::int32_t>(panels.size())};
  loads_ = world.barrier_loads.loads;
  // The old tables can be freed now, because the uploads have waited for the steps that read them.
  memory_ = std::move(memory);
  return true;
}

void BarrierPanels::transfer(Archive& archive) {
  std::vector<LoadedPanel> panels = archive.is_loading() ? std::vector<LoadedPanel>() : loaded();
  if (archive.may_have("barrier loads")) {
    archive.list("barrier loads", panels);
  }
  if (archive.is_loading()) {
    absent_ = std::move(panels);
    lines_.clear();
    barriers_.reset();
  }
}

void BarrierPanels::complete(RiskSample& sample, int number, double window_start) {
  if (number % kernels::window_samples == 1) {
    absent_.clear();
  }
  if (sample.peaks.empty()) {
    return;
  }
  std::vector<LoadedPanel> panels = loaded();
  std::erase_if(panels, [](const LoadedPanel& panel) { return panel.load.greatest() == 0; });
  std::ranges::stable_sort(panels, std::greater(),
                           [](const LoadedPanel& panel) { return panel.load.greatest(); });
  const auto set_peak = [&](std::size_t scope, auto panel) {
    if (panel != panels.end()) {
      const LoadedStretch stretch = to_stretch(panel->line, panel->load.greatest());
      sample.peaks[scope][PeakKind::peak_barrier_load] = {stretch.load, window_start, middle(stretch.face),
                                                          stretch.level};
    }
  };
  set_peak(0, panels.begin());
  const LevelLayout& layout = site_grid_->layout();
  const std::vector<int> areas = measured_areas(layout.scene());
  for (std::size_t area = 0; area < areas.size() && !panels.empty(); ++area) {
    const Measurement& measurement = layout.scene().measurements[areas[area]];
    const Region laid = layout.lay(measurement.level, measurement.area);
    const RegionIndex inside(laid);
    set_peak(area + 1, std::ranges::find_if(panels, [&](const LoadedPanel& panel) {
               return inside.contains(in_front_of(panel.line, body_depth));
             }));
  }
}

std::vector<LoadedStretch> BarrierPanels::latest() const {
  std::vector<LoadedStretch> stretches;
  for (const auto& [line, load] : loaded()) {
    if (load.latest > 0) {
      stretches.push_back(to_stretch(line, load.latest));
    }
  }
  return stretches;
}

std::vector<LoadedStretch> BarrierPanels::greatest() const {
  std::vector<LoadedStretch> stretches;
  for (const auto& [line, load] : loaded()) {
    if (load.greatest() > 0) {
      stretches.push_back(to_stretch(line, load.greatest()));
    }
  }
  return stretches;
}

std::vector<BarrierPanels::LoadedPanel> BarrierPanels::loaded() const {
  std::vector<LoadedPanel> panels;
  const std::vector<kernels::PanelLoad> loads = download(*backend_, loads_, lines_.size());
  for (std::size_t index = 0; index < loads.size(); ++index) {
    if (loads[index].pushes != 0 || loads[index].greatest() != 0) {
      panels.push_back({lines_[index], loads[index]});
    }
  }
  panels.insert(panels.end(), absent_.begin(), absent_.end());
  return panels;
}

LoadedStretch BarrierPanels::to_stretch(const Line& line, int load) const {
  const Tiling& tiling = site_grid_->tiling();
  const Point front = in_front_of(line, body_depth);
  const std::vector<std::int32_t>& flags = site_grid_->surface_flags();
  const int surface =
      flags.empty() || tiling.tile(to_place(front)) == tiling.count()
          ? site_grid_->layout().sheet_at(front)
          : SurfaceFlags{flags[tiling.cell<kernels::RouteLattice>(to_place(front))]}.surface().value;
  const LaidSurface& laid = site_grid_->surfaces()[surface];
  return {{to_point(line.from()) - laid.sheet, to_point(line.to()) - laid.sheet},
          laid.surface.level,
          static_cast<double>(load)};
}

}  // namespace crowdtide
