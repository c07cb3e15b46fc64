#pragma once

#include <vector>

#include "engine/results.h"
#include "engine/tables/device_totals.h"
#include "scene/population.h"

namespace crowdtide {

class Archive;

/// Owns the risk accumulators in device memory, and reads results from them.
class RiskTables {
 public:
  /// `site_grid` and `world` must outlive the tables. `world.zones.zone_count` must already be set.
  RiskTables(const SiteGrid& site_grid, std::size_t people, int sample_period, kernels::Backend& backend,
             kernels::World& world);

  /// Grows the per-person logs to hold `people` entries in total.
  void grow(std::size_t people);
  /// Saves or loads the accumulators of a run that has completed `step` steps.
  void transfer(Archive& archive, int step);

  /// Builds a sample from freshly measured totals. At the end of a window it also has the device find the
  /// window's peaks, and waits for them.
  [[nodiscard]] RiskSample sample(const Totals& totals, bool is_last) const;
  /// The start of the window that holds `step`, in seconds.
  [[nodiscard]] double window_start(int step) const;
  /// The map of the current window, after `step` steps.
  [[nodiscard]] RiskMap map(int step) const;
  [[nodiscard]] std::vector<MapCell> map_cells() const;
  /// Each person's journey as of the last sample, indexed by id.
  [[nodiscard]] std::vector<Journey> journeys(const Population& population, const Totals& totals,
                                              double last_sample) const;

  [[nodiscard]] std::size_t bytes() const { return by_place_.bytes() + by_person_.bytes(); }

 private:
  /// The time between samples, in seconds.
  [[nodiscard]] double period() const;
  [[nodiscard]] Peaks locate(const kernels::WindowPeaks& window_peaks, double time) const;

  const SiteGrid* site_grid_;
  kernels::Backend* backend_;
  kernels::World* world_;
  DeviceMemory by_place_;
  DeviceMemory by_person_;
  std::size_t people_ = 0;
};

}  // namespace crowdtide
