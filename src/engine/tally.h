#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/device_memory.h"
#include "scene/scene.h"

namespace crowdtide {

/// All the counts that the host follows.
struct Totals {
  std::vector<kernels::Ledger> ledger{{}};  ///< Exactly one.
  std::vector<std::int64_t> exits;
  std::vector<kernels::Crossings> crossings;
  std::vector<kernels::ZoneCount> zones;
  std::vector<kernels::Entrance> entrances;
};

/// The totals on the device, in one block so that reading them takes one wait.
class Tally {
 public:
  /// Sets the world's views of the block.
  Tally(const Scene& scene, int placed, std::vector<kernels::Entrance> entrances, DeviceMemory& memory,
        kernels::World& world);

  [[nodiscard]] Totals read(kernels::Backend& backend) const;

 private:
  Totals initial_;
  const std::byte* block_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace crowdtide
