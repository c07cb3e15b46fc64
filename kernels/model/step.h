#pragma once

#include "model/stages.h"

// The order of the stages. A back end supplies an executor, which only loops:
//
//   each<Stage>(limit)     calls Stage::run(world, index) for every index below Stage::count(world),
//                          which is at most `limit`
//   each_batch<Stage>()    calls Stage::run(world, batch, scratch) over the slots below Stage::count(world)
//   each_block<Stage>()    calls Stage::run(world, block, team) for every block of the density field
//   sum_bins()             turns the hash's counts into its starts
//
// The calls of one stage may run in any order or at once, and all end before the next stage begins.

namespace crowdtide::kernels {

/// Runs the stages that decide each agent's preferred velocity and steering policy for this step.
template <class Executor>
void update_intent(bool with_density, const Executor& executor, const World& world) {
  if (world.adaptation.states != nullptr) {
    executor.template each<stage::ObserveHeadings>(world.capacity);
    executor.template each_batch<stage::ClassifyContexts>();
    executor.template each_batch<stage::VoteOnContexts>();
  }
  if (world.policy_sort.bucket_count > 0) {
    executor.template each<stage::CountIntoBuckets>(world.capacity);
    executor.template each<stage::SumBuckets>(1);
    executor.template each<stage::OrderByPolicy>(world.capacity);
  }
  if (world.led_groups.member_count > 0) {
    executor.template each<stage::GuideLedGroups<true>>(world.capacity);
    executor.template each<stage::GuideLedGroups<false>>(world.capacity);
  }
  if (!with_density) {
    return;
  }
  executor.template each_batch<stage::DepositDensity>();
  executor.template each_block<stage::SmoothDensity>();
  executor.template each<stage::ClearDeposits>(world.site.grid.tile_count);
  if (world.density_filter) {
    executor.template each_batch<stage::FilterVelocities>();
  }
  if (world.social_groups.memberships != nullptr) {
    executor.template each<stage::RecordMemberPositions>(world.capacity);
    executor.template each<stage::KeepGroupsTogether>(world.capacity);
  }
}

template <class Executor>
void take_step(bool with_density, const Executor& executor, const World& world) {
  executor.template each<stage::CountIntoBins>(world.capacity);
  executor.sum_bins();
  executor.template each<stage::GroupByBin>(world.capacity);
  executor.template each<stage::Reorder>(world.capacity);

  update_intent(with_density, executor, world);
  if (world.orca_only) {
    executor.template each_batch<stage::Move<OrcaOnly>>();
  } else {
    executor.template each_batch<stage::Move<PolicyDispatch>>();
  }

  if (world.torus.exists()) {
    executor.template each<stage::Wrap>(world.capacity);
  }
  if (world.surfaces.has_stairs || world.torus.exists()) {
    executor.template each<stage::RetireGhosts>(world.capacity);
  }

  executor.template each<stage::AdvanceClock>(1);
  executor.template each<stage::IssueTickets>(stage::IssueTickets::count(world));
  executor.template each<stage::ProbeEntrances>(stage::ProbeEntrances::count(world));
  executor.template each<stage::AdmitArrivals>(stage::AdmitArrivals::count(world));
}

template <class Executor>
void take_measures(const Executor& executor, const World& world) {
  executor.template each<stage::ClearMeasures>(stage::ClearMeasures::count(world));
  executor.template each_batch<stage::DepositVelocities>();
  executor.template each_block<stage::MeasureTiles>();
  executor.template each<stage::ClearDeposits>(world.site.grid.tile_count);
  executor.template each_batch<stage::MeasureAgents>();
  executor.template each<stage::ClearBarrierLoads>(world.barrier_loads.panel_count);
  executor.template each<stage::MeasureBarrierLoads>(world.barrier_loads.panel_count);
}

template <class Executor>
void perform(Task task, const Executor& executor, const World& world) {
  switch (task) {
    case Task::step:
    case Task::step_with_density:
      take_step(task == Task::step_with_density, executor, world);
      break;
    case Task::measure:
      take_measures(executor, world);
      break;
    case Task::find_peaks:
      executor.template each<stage::ClearPeaks>(stage::ClearPeaks::count(world));
      executor.template each<stage::FindPeaks>(world.site.grid.tile_count);
      executor.template each<stage::LocatePeaks>(stage::LocatePeaks::count(world));
      break;
    case Task::draw:
      executor.template each<stage::Draw>(world.capacity + 1);
      break;
    case Task::map_density:
      executor.template each_batch<stage::DepositPlaces>();
      executor.template each_block<stage::MapDensity>();
      executor.template each<stage::ClearDeposits>(world.site.grid.tile_count);
      break;
    case Task::locate:
      executor.template each<stage::Locate>(world.capacity);
      break;
  }
}

}  // namespace crowdtide::kernels
