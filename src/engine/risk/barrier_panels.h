#pragma once

#include <optional>
#include <vector>

#include "engine/results.h"
#include "engine/tables/device_memory.h"
#include "navigation/grid/site_grid.h"

namespace crowdtide {

class Archive;

/// Cuts the walls and gates into the panels of kernels/model/contact/barrier_load.h, and reads their loads.
class BarrierPanels {
 public:
  /// `site_grid` must outlive the panels. There are none until `set_barriers` is called.
  BarrierPanels(const SiteGrid& site_grid, kernels::Backend& backend)
      : site_grid_(&site_grid), backend_(&backend), memory_(backend) {}

  /// Cuts the panels for `barriers`. Those that stay keep their sums. Returns whether `world` changed.
  bool set_barriers(const Barriers& barriers, kernels::World& world);
  /// Saves or loads the sums. After loading, `set_barriers` must be called before the next step.
  void transfer(Archive& archive);

  /// Notes the sample with this number, and adds the peaks to it if it ends a window.
  void complete(RiskSample& sample, int number, double window_start);
  /// The loads at the last sample.
  [[nodiscard]] std::vector<LoadedStretch> latest() const;
  /// The greatest loads of the current window, also on barriers that have gone since.
  [[nodiscard]] std::vector<LoadedStretch> greatest() const;

  [[nodiscard]] std::size_t bytes() const { return memory_.bytes(); }

 private:
  /// A record of the checkpoint part "barrier loads".
  struct LoadedPanel {
    Line line;
    kernels::PanelLoad load;
  };

  /// The panels whose sums are not all zero, with the absent ones last.
  [[nodiscard]] std::vector<LoadedPanel> loaded() const;
  [[nodiscard]] LoadedStretch to_stretch(const Line& line, int load) const;

  const SiteGrid* site_grid_;
  kernels::Backend* backend_;
  DeviceMemory memory_;
  std::optional<Barriers> barriers_;
  std::vector<Line> lines_;  ///< The panels on the device, in their order there.
  const kernels::PanelLoad* loads_ = nullptr;
  /// Panels that are not on the device: their barrier has gone in this window, or they were just loaded.
  std::vector<LoadedPanel> absent_;
};

}  // namespace crowdtide
