#pragma once

#include "model/space/spatial_hash.h"
#include "model/state/attributes.h"

// Adds agents to the site during a run.

namespace crowdtide::kernels {

/// An agent that has not entered the site yet.
struct PendingArrival {
  std::int32_t due_step;
  std::int32_t leg;  ///< The first leg of its route.
};

/// Where one crowd's agents enter the site. They enter in order of id, each at a free spot.
struct alignas(8) Entrance {
  static constexpr int probes = 32;  ///< Spots tried in a step.

  std::int32_t next_id, end_id;
  std::int32_t first_spot, spot_count;
  std::int32_t next_spot;   ///< From 0 to `spot_count`.
  float clearance;          ///< A spot is free if no agent's centre is within this many metres.
  std::int32_t free_spots;  ///< A bit for each probe of this step.
  std::int32_t after;       ///< The index plus one of an entrance that must finish first, or 0 for none.
};

/// A new agent, at rest.
struct NewAgent {
  std::int32_t id, leg;
  Place<1> place;
  float radius, free_speed;
  float speed_share;  ///< The share of the free speed wanted until the density filter next runs.

  CROWDTIDE_INLINE void write(const AgentArrays& agents, std::int32_t slot, std::int32_t mark) const {
    store(agents.motion, slot, {place.x, place.y, 0.0f, 0.0f});
    store(agents.body, slot, {radius, 0.0f, 0.0f, 0});
    store(agents.preferred_velocity, slot, {speed_share, 0.0f, free_speed, 1.0f});
    store(agents.route_state, slot, {id, leg, mark, 0.0f});
  }
};

struct ArrivalTables {
  Entrance* entrances = nullptr;
  const PendingArrival* pending = nullptr;  ///< By id.
  const Place<1>* spots = nullptr;
  std::int32_t entrance_count = 0;

  /// Tests one spot of one entrance against the sorted agents, and sets its bit in `free_spots` if it is
  /// clear.
  CROWDTIDE_INLINE void probe(const Grid& grid, const SpatialHash& hash, const Motion<1>* motion,
                              std::int32_t index, std::int32_t step) const {
    Entrance& entrance = entrances[index / Entrance::probes];
    const std::int32_t attempt = index % Entrance::probes;
    if (attempt >= entrance.spot_count || !someone_is_due(entrance, step) || is_held(entrance)) {
      return;
    }
    const Place<1> place = spot(entrance, attempt);
    const auto span = static_cast<std::int32_t>(entrance.clearance * units_per_metre);
    for (std::int32_t row = (place.y.value - span) >> fraction_bits;
         row <= (place.y.value + span) >> fraction_bits; ++row) {
      const Strip<1> found = strip<1>(grid, hash, {place.x, row << fraction_bits}, span);
      for (std::int32_t slot = found.first.value; slot < found.end.value; ++slot) {
        if (length(load(motion, slot).place() - place).value < entrance.clearance) {
          return;
        }
      }
    }
    atomic_add(&entrance.free_spots, 1 << attempt);
  }

  /// Appends the agents that are due and have a free spot. Their slots depend on thread timing, but the next
  /// sort makes the order deterministic.
  CROWDTIDE_INLINE void admit(const AgentArrays& agents, const Attributes& attributes,
                              std::int32_t* slots_used, std::int32_t index, std::int32_t step,
                              std::int32_t tick) const {
    Entrance& entrance = entrances[index];
    std::int32_t attempt = 0;
    for (; attempt < Entrance::probes && someone_is_due(entrance, step); ++attempt) {
      if (((entrance.free_spots >> attempt) & 1) != 0) {
        const PendingArrival& arrival = pending[entrance.next_id];
        const NewAgent new_agent{entrance.next_id,
                                 arrival.leg,
                                 spot(entrance, attempt),
                                 attributes.radius[entrance.next_id],
                                 attributes.speed[entrance.next_id],
                                 1.0f};
        new_agent.write(agents, atomic_add(slots_used, 1), tick);
        ++entrance.next_id;
      }
    }
    entrance.next_spot = (entrance.next_spot + attempt) % entrance.spot_count;
    entrance.free_spots = 0;
  }

 private:
  [[nodiscard]] CROWDTIDE_INLINE bool someone_is_due(const Entrance& entrance, std::int32_t step) const {
    return entrance.next_id < entrance.end_id && pending[entrance.next_id].due_step <= step;
  }
  [[nodiscard]] CROWDTIDE_INLINE bool is_held(const Entrance& entrance) const {
    return entrance.after > 0 && entrances[entrance.after - 1].next_id < entrances[entrance.after - 1].end_id;
  }
  [[nodiscard]] CROWDTIDE_INLINE Place<1> spot(const Entrance& entrance, std::int32_t attempt) const {
    return spots[entrance.first_spot + (entrance.next_spot + attempt) % entrance.spot_count];
  }
};

}  // namespace crowdtide::kernels
