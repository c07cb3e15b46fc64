#pragma once

#include "lanes/memory.h"
#include "model/routing/waiting.h"

// The limit that a gate with a rate, a service time or a quota puts on the flow.

namespace crowdtide::kernels {

/// Limits the flow through a gate with tickets, so that the count is exact however many threads compete.
/// Agents that are about to cross bid during one step, and the winners may cross in the next.
struct GateMeter {
  static constexpr int ticket_slots = 8;  ///< The most agents that can pass in one step.

  /// The highest bid so far: a random rank in the high half, and the bidder's id plus one in the low.
  std::int64_t bids[ticket_slots];
  std::int32_t tickets[ticket_slots];  ///< Ids plus one; 0 for none.
  std::int64_t passed;                 ///< Crossings already deducted from `credit`.
  std::int64_t quota;
  double credit;    ///< People who may pass now.
  double per_step;  ///< Credit added in each step.
  std::int32_t counter;
  const Durations* service;  ///< Service times in steps, if agents are served one at a time; otherwise null.
  std::uint32_t seed;
  /// Steps for which service goes on with nobody at the line, while the next person steps up.
  std::int32_t step_up;
  std::int32_t busy_until;  ///< The step from which the gate is idle, unless somebody comes.

  /// Updates the credit and turns winning bids into tickets. It runs between steps. `total` counts everyone
  /// who has crossed.
  CROWDTIDE_INLINE void issue_tickets(std::int64_t total, std::int32_t step) {
    assert(total >= passed && "crossings only add up");
    // A gate saves credit for only one agent. The extra half keeps a busy gate's rate exact.
    const double left_over = credit - static_cast<double>(total - passed);
    const double saved = left_over < 1.5 ? left_over : 1.5;
    if (service == nullptr) {
      credit = saved + per_step;
    } else {
      busy_until = has_bid() ? step + step_up : busy_until;
      const float steps = service->pick(draw<1>(seed, counter, static_cast<std::int32_t>(total)));
      credit = step < busy_until ? saved + 1.0 / (steps > 1.0f ? steps : 1.0f) : 0.0;
    }
    passed = total;
    const auto earned = static_cast<std::int64_t>(credit);
    const std::int64_t allowed = earned < quota - passed ? earned : quota - passed;
    for (int slot = 0; slot < ticket_slots; ++slot) {
      int higher = 0;
      for (const std::int64_t other : bids) {
        higher += other > bids[slot] ? 1 : 0;
      }
      tickets[slot] = higher < allowed ? static_cast<std::int32_t>(bids[slot] & 0x7fffffff) : 0;
    }
    for (std::int64_t& best : bids) {
      best = 0;
    }
  }

  [[nodiscard]] CROWDTIDE_INLINE bool has_bid() const {
    std::int64_t all = 0;
    for (const std::int64_t best : bids) {
      all |= best;
    }
    return all != 0;
  }
  CROWDTIDE_INLINE void bid(std::int32_t id, std::int32_t step) {
    const auto rank = static_cast<std::int64_t>(draw<1>(0, id, step).value * 0x1p24f);
    atomic_max(&bids[id % ticket_slots], rank << 32 | (id + 1));
  }
  [[nodiscard]] CROWDTIDE_INLINE bool admits(std::int32_t id) const {
    return tickets[id % ticket_slots] == id + 1;
  }
};

}  // namespace crowdtide::kernels
