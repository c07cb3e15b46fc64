#pragma once

#include "model/spatial_hash.h"

namespace crowdtide::kernels {

/// A second counting sort, of the slots alone, that puts those who steer alike side by side. Lanes and warps
/// then stay full in a mixed crowd. The order within a group changes no result.
///
/// It borrows the hash's tickets and ids, which are idle once the agents are sorted.
struct Grouping {
  std::int32_t* counts = nullptr;  ///< Zero between steps.
  std::int32_t* starts = nullptr;
  std::int32_t group_count = 0;  ///< 0 if all are alike.

  CROWDTIDE_INLINE void count(const SpatialHash& hash, std::int32_t slot, std::int32_t group) const {
    hash.tickets[slot] = {group, atomic_add(&counts[group], 1)};
  }

  CROWDTIDE_INLINE void sum() const {
    std::int32_t total = 0;
    for (std::int32_t group = 0; group < group_count; ++group) {
      starts[group] = total;
      total += counts[group];
      counts[group] = 0;
    }
  }

  CROWDTIDE_INLINE void line_up(const SpatialHash& hash, std::int32_t slot) const {
    const SpatialHash::Ticket ticket = hash.tickets[slot];
    hash.ids[starts[ticket.bin] + ticket.arrival] = slot;
  }

  /// The agents who stand at a batch's places in that line.
  template <int N>
  [[nodiscard]] CROWDTIDE_INLINE Batch<N> regrouped(const SpatialHash& hash, Batch<N> batch) const {
    return {group_count > 0 ? gather(hash.ids, batch.slot) : batch.slot, batch.active};
  }
};

}  // namespace crowdtide::kernels
