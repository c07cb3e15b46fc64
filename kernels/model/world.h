#pragma once

#include "model/behaviour/headway.h"
#include "model/behaviour/passing.h"
#include "model/behaviour/urgency.h"
#include "model/contact/barrier_load.h"
#include "model/contact/contact.h"
#include "model/density/densesense.h"
#include "model/figure.h"
#include "model/groups/led_groups.h"
#include "model/groups/social_groups.h"
#include "model/measures/risk.h"
#include "model/measures/zones.h"
#include "model/routing/counting_lines.h"
#include "model/routing/route_follower.h"
#include "model/space/neighbours.h"
#include "model/space/torus.h"
#include "model/state/arrivals.h"
#include "model/steering/adaptive/adaptation.h"
#include "model/steering/policies.h"
#include "model/steering/policy_sort.h"

// The tables and counters that the stages work on.

namespace crowdtide::kernels {

/// One row of the parameter table. Crowds that behave alike share a row.
struct Behaviour {
  bool adaptive = false;
  std::int32_t config = 0;  ///< Index into `World::configs`; unused if `adaptive`.
  /// See `PolicySort`. An adaptive row has two buckets for each configuration.
  std::int32_t first_bucket = 0;
  SearchParams search;
  DenseSenseParams densesense;
  PassingParams passing;
  HeadwayParams headway;
  MoodParams mood;
  float swing = 0.0f;  ///< How readily a slowed crowd leaves the shortest path to fill a bend.
  BodyParams body;
  Urgency urgency;
};

/// Counters that live on the device, so that a step never waits for the host.
struct Counters {
  static constexpr float density_unit = 1.0f / 65536;  ///< Persons/m².

  std::int32_t step;        ///< Steps completed.
  std::int32_t tick;        ///< The time in ticks, rounded down; see `ticks_per_second`.
  std::int32_t slots_used;  ///< Slots in use in `World::current`.
  std::int32_t vacant;      ///< Used slots that hold a ghost or an agent that has left.
  std::int32_t ghosts;      ///< Ghosts made by the last step.
  // These two accumulate during a step, and are reset at its end.
  std::int32_t new_ghosts;
  std::int32_t leaving;

  std::int32_t stalled;  ///< Stalled agents at the last measurement.
  std::int64_t agent_steps;
  std::int64_t last_exit_step;  ///< 0 until someone has left.
  std::int64_t exit_checksum;   ///< A checksum of who left where and when, for the state hash.
  std::int64_t peak_density;    ///< In `density_unit`s.
};

/// Everything that a stage can reach, as plain views of the back end's memory. Kernels take it by value.
struct World {
  double time_step = 0.0;            ///< Seconds.
  std::int32_t capacity = 0;         ///< Slots; at least one.
  bool orca_only = true;             ///< Whether every agent uses ORCA, which allows the fast path.
  std::int32_t most_neighbours = 0;  ///< The maximum over all behaviours.
  float widest_search = 0.0f;        ///< The longest search range of any behaviour, in metres.
  bool density_filter = false;
  bool one_thread = false;  ///< Set by the back end when atomics can be plain additions.

  /// A step sorts `current` into `sorted` and moves that back into `current`, so no pointer ever changes.
  AgentArrays current;
  AgentArrays sorted;
  SpatialHash hash;
  Attributes attributes;

  const Behaviour* behaviours = nullptr;
  const PolicyConfig* configs = nullptr;
  Adaptation adaptation;
  PolicySort policy_sort;
  LedGroups led_groups;
  SocialGroups social_groups;
  Torus torus;
  Site site;
  Surfaces surfaces;
  Routes routes;
  DensityField density;
  ArrivalTables arrivals;
  CountingLines counting_lines;
  Zones zones;
  RiskState risk;
  BarrierLoads barrier_loads;

  Counters* counters = nullptr;
  std::int64_t* exit_counts = nullptr;

  /// Where `Task::draw` writes.
  Figure* figures = nullptr;
  std::uint32_t* figure_count = nullptr;
  /// Where `Task::locate` writes.
  std::int32_t* slot_surfaces = nullptr;

  [[nodiscard]] CROWDTIDE_INLINE std::int32_t sorted_count() const {
    return hash.starts[site.grid.bin_count()];
  }

  /// Adds a ghost of the agent in `slot` of `current`: a copy at `motion` that lasts one step.
  CROWDTIDE_INLINE void add_ghost(std::int32_t slot, Motion<1> motion) const {
    // The capacity allows for more ghosts than the bodies on the site can produce, so this test should never
    // fail.
    if (const std::int32_t spare = sorted_count() + atomic_add(&counters->new_ghosts, 1); spare < capacity) {
      store(current.motion, spare, motion);
      store(current.body, spare, load(current.body, slot));
      store(current.route_state, spare, {current.route_state[slot].id, ghost, 0, 0.0f});
    }
  }
};

/// What a back end can be asked to run.
enum class Task : std::uint8_t {
  step,
  /// Also refreshes the density field and, if the filter is on, the preferred velocities.
  step_with_density,
  measure,     ///< Counts the agents that are in zones, stalled or exposed to hazards. Changes no agent.
  draw,        ///< Writes a figure for each slot in use. Changes nothing else.
  locate,      ///< Writes the number of the surface under each slot in use. Changes nothing else.
  find_peaks,  ///< Finds the peaks of the risk measures in the current window.
  /// Writes the density of the agents as they now stand to `DensityField::map`. Changes nothing else.
  map_density,
};

}  // namespace crowdtide::kernels
