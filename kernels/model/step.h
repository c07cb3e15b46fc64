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

/// Settles what everyone wants in this step, and how they will steer.
template <class Executor>
void make_up_minds(bool with_density, const Executor& executor, const World& world) {
  if (world.adaptation.habits != nullptr) {
    executor.template each<stage::TakeBearings>(world.capacity);
    executor.template each_batch<stage::Classify>();
    executor.template each_batch<stage::Vote>();
  }
  if (world.grouping.group_count > 0) {
    executor.template each<stage::CountIntoGroups>(world.capacity);
    executor.template each<stage::SumGroups>(1);
    executor.template each<stage::LineUp>(world.capacity);
  }
  if (world.led_groups.member_count > 0) {
    executor.template each<stage::Guide<true>>(world.capacity);
    executor.template each<stage::Guide<false>>(world.capacity);
  }
  if (!with_density) {
    return;
  }
  executor.template each_batch<stage::Deposit>();
  executor.template each_block<stage::Smooth>();
  executor.template each<stage::ClearDeposits>(world.site.grid.tile_count);
  if (world.density_filter) {
    executor.template each_batch<stage::Sense>();
  }
  if (world.parties.memberships != nullptr) {
    executor.template each<stage::Muster>(world.capacity);
    executor.template each<stage::KeepTogether>(world.capacity);
  }
}

template <class Executor>
void take_step(bool with_density, const Executor& executor, const World& world) {
  executor.template each<stage::CountIntoBins>(world.capacity);
  executor.sum_bins();
  executor.template each<stage::GroupByBin>(world.capacity);
  executor.template each<stage::Reorder>(world.capacity);

  make_up_minds(with_density, executor, world);
  if (world.orca_alone) {
    executor.template each_batch<stage::Move<OrcaAlone>>();
  } else {
    executor.template each_batch<stage::Move<Repertoire>>();
  }

  if (world.torus.exists()) {
    executor.template each<stage::Wrap>(world.capacity);
  }
  if (world.surfaces.has_stairs || world.torus.exists()) {
    executor.template each<stage::RetireGhosts>(world.capacity);
  }

  executor.template each<stage::Tick>(1);
  executor.template each<stage::IssueTickets>(stage::IssueTickets::count(world));
  executor.template each<stage::ProbeEntrances>(stage::ProbeEntrances::count(world));
  executor.template each<stage::Admit>(stage::Admit::count(world));
}

template <class Executor>
void take_measures(const Executor& executor, const World& world) {
  executor.template each<stage::ClearMeasures>(stage::ClearMeasures::count(world));
  executor.template each_batch<stage::SpreadVelocities>();
  executor.template each_block<stage::Survey>();
  executor.template each<stage::ClearDeposits>(world.site.grid.tile_count);
  executor.template each_batch<stage::Measure>();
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
    case Task::review:
      executor.template each<stage::ClearExtremes>(stage::ClearExtremes::count(world));
      executor.template each<stage::ReviewTiles>(world.site.grid.tile_count);
      break;
    case Task::draw:
      executor.template each<stage::Draw>(world.capacity + 1);
      break;
    case Task::locate:
      executor.template each<stage::Locate>(world.capacity);
      break;
  }
}

}  // namespace crowdtide::kernels
