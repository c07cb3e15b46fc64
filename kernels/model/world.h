#pragma once

#include "model/arrivals.h"
#include "model/body.h"
#include "model/densesense.h"
#include "model/distancing.h"
#include "model/figure.h"
#include "model/neighbours.h"
#include "model/passing.h"
#include "model/risk.h"
#include "model/route.h"
#include "model/steering/policies.h"
#include "model/thresholds.h"
#include "model/urgency.h"
#include "model/zones.h"

namespace crowdtide::kernels {

/// One row of the parameter table. Crowds that behave alike share a row.
struct Behaviour {
  Policy policy = Policy::orca;
  SearchParams search;
  PolicyParams steering;
  DenseSenseParams densesense;
  PassingParams passing;
  DistancingParams distancing;
  BodyParams body;
  Urgency urgency;
};

/// What the device keeps count of, so that a step never waits for the host.
struct Ledger {
  static constexpr float density_unit = 1.0f / 65536;  ///< Persons/m².

  std::int32_t step;        ///< Steps completed.
  std::int32_t tick;        ///< The time, rounded down.
  std::int32_t slots_used;  ///< Of `World::current`.
  std::int32_t vacant;      ///< Those of them that hold a ghost, or someone who has left.
  std::int32_t ghosts;      ///< Made by the last step.
  // Counted up during a step.
  std::int32_t new_ghosts;
  std::int32_t leaving;

  std::int32_t stalled;  ///< People, at the last measurement.
  std::int64_t agent_steps;
  std::int64_t last_exit_step;  ///< 0 until someone has left.
  std::int64_t farewells;       ///< A checksum of who left where and when, for the state hash.
  std::int64_t peak_density;    ///< In `density_unit`s.
};

/// Everything that a stage can reach, as plain views of the back end's memory. Kernels take it by value.
struct World {
  double time_step = 0.0;            ///< Seconds.
  std::int32_t capacity = 0;         ///< Slots; at least one.
  std::uint32_t policies = 0;        ///< A bit for each policy in use.
  std::int32_t most_neighbours = 0;  ///< Over all behaviours.
  float widest_search = 0.0f;        ///< Metres, over all behaviours.
  bool density_filter = false;

  /// A step sorts `current` into `sorted` and moves that back into `current`, so no pointer ever changes.
  AgentArrays current;
  AgentArrays sorted;
  SpatialHash hash;

  const Behaviour* behaviours = nullptr;
  Site site;
  Surfaces surfaces;
  Routes routes;
  DensityField density;
  ArrivalTables arrivals;
  Thresholds thresholds;
  Zones zones;
  RiskState risk;

  Ledger* ledger = nullptr;
  std::int64_t* exit_counts = nullptr;

  /// Where `Task::draw` writes.
  Figure* figures = nullptr;
  std::uint32_t* figure_count = nullptr;
  /// Where `Task::locate` writes.
  std::int32_t* slot_surfaces = nullptr;

  [[nodiscard]] CROWDTIDE_INLINE std::int32_t sorted_count() const {
    return hash.starts[site.grid.bin_count()];
  }
};

/// What a back end can be asked to run.
enum class Task : std::uint8_t {
  step,
  step_with_density,  ///< Also refreshes the density field and, with the filter on, everyone's pace.
  measure,            ///< Counts those in zones, the stalled and the exposed. Changes no agent.
  draw,               ///< Writes a figure for each slot in use. Changes nothing else.
  locate,             ///< Likewise, the number of the surface under each.
  review,             ///< Seeks the extremes of risk in the window so far.
};

}  // namespace crowdtide::kernels
