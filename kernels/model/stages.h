#pragma once

#include "model/density/density_map.h"
#include "model/measures/peaks.h"
#include "model/steering/adaptive/context_vote.h"
#include "model/walk.h"

// What each stage does to one index, batch or block. step.h has their order.

namespace crowdtide::kernels {

/// Calls `visit(behaviour, batch, route_state, leg)` for each part of a batch that shares a row of
/// parameters.
template <int N, class Visit>
CROWDTIDE_INLINE void by_behaviour(const World& world, Batch<N> batch, Visit visit) {
  RouteState<N> route_state = gather(world.sorted.route_state, batch.slot);
  Mask<N> waiting = batch.active & route_state.is_person();
  // Ghosts have no leg, but their inactive lanes must still read a valid one.
  route_state.leg = max(route_state.leg, 0);
  const Leg<N> leg = gather(world.routes.legs, route_state.leg);
  while (any(waiting)) {
    const std::int32_t row = first_of(waiting, leg.row);
    const Mask<N> alike = waiting & (leg.row == row);
    visit(world.behaviours[row], Batch<N>{batch.slot, alike}, route_state, leg);
    waiting = N > 1 ? waiting & !alike : Mask<N>::none();
  }
}

namespace stage {

struct OverCurrentAgents {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.counters->slots_used; }
};
struct OverSortedAgents {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.sorted_count(); }
};
struct OverTiles {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.site.grid.tile_count; }
};
struct OverScopes {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.zones.zone_count + 1; }
};
/// A sample that covers no time leaves the panels as they are.
struct OverSampledPanels {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) {
    return world.risk.sample_at(world.counters->step) > 0 ? world.barrier_loads.panel_count : 0;
  }
};
struct WithoutScratch {
  static constexpr int scratch_words(int /*neighbours*/) { return 0; }
};

struct CountIntoBins : OverCurrentAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.hash.count(world.site.grid, world.current, slot, world.one_thread);
  }
};

struct GroupByBin : OverCurrentAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.hash.group(world.current, slot);
  }
};

struct Reorder : OverCurrentAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    if (slot % 4 == 0) {
      world.current.prefetch<4>(slot + 128);
      world.sorted.prefetch<4>(slot + 512);
    }
    world.hash.reorder(world.current, world.sorted, slot);
  }
};

struct ObserveHeadings {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) {
    return world.adaptation.is_due(world.counters->step) ? world.sorted_count() : 0;
  }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) { observe_heading(world, slot); }
};

struct ClassifyContexts : OverSortedAgents {
  static constexpr int scratch_words(int /*neighbours*/) { return PatternFinder<1>::scratch_words; }

  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> scratch) {
    if (world.adaptation.is_due(world.counters->step)) {
      ContextObserver<N>(world, batch).classify(scratch);
    }
  }
};

struct VoteOnContexts : OverSortedAgents {
  static constexpr int scratch_words(int /*neighbours*/) { return context_count; }

  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> scratch) {
    if (world.adaptation.is_due(world.counters->step)) {
      ContextObserver<N>(world, batch).vote(scratch);
    }
  }
};

struct CountIntoBuckets : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.policy_sort.count(world.hash, slot, bucket_of(world, load(world.sorted.route_state, slot)));
  }
};

struct SumBuckets {
  static CROWDTIDE_INLINE std::int32_t count(const World& /*world*/) { return 1; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t /*index*/) { world.policy_sort.sum(); }
};

struct OrderByPolicy : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.policy_sort.place(world.hash, slot);
  }
};

/// Runs for the leaders first, because the followers' targets depend on their leader's progress.
template <bool Leaders>
struct GuideLedGroups : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    const RouteState<1> route_state = load(world.sorted.route_state, slot);
    const std::int32_t member = route_state.id.value - world.routes.first_led;
    if (const LedGroups& groups = world.led_groups; any(route_state.is_person()) && member >= 0 &&
                                                    member < groups.member_count &&
                                                    groups.leads(member) == Leaders) {
      const Vec2<1> wish = groups.guide(member, load(world.sorted.motion, slot).place(), world.site,
                                        world.counters->step, static_cast<float>(world.time_step));
      store(world.routes.guided_velocities, member, {wish.x, wish.y, 0, 0});
    }
  }
};

struct RecordMemberPositions : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.social_groups.record_position(world.sorted, slot, world.counters->step);
  }
};

struct KeepGroupsTogether : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.social_groups.keep_together(world.sorted, world.attributes, slot, world.counters->step,
                                      world.density_filter);
  }
};

struct DepositDensity : OverSortedAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> /*scratch*/) {
    world.density.deposit(world.site, gather(world.sorted.motion, batch.slot).place(),
                          gather(world.sorted.body, batch.slot).heading(), batch.active, world.one_thread);
  }
};

struct SmoothDensity {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t block, Team<N> team) {
    BlockSmoother<N> smoother(world.density, world.site.grid, team);
    if (smoother.is_deserted(block, world.hash)) {
      smoother.clear(block);
      return;
    }
    smoother.template smooth<DensityField::passes>(block);
    smoother.for_each_tile([&](Int<N> tile, Mask<N> active, int index) {
      Real<N> densest = 0.0f;
      CROWDTIDE_UNROLL
      for (int part = 0; part < DensityLattice::per_tile; ++part) {
        const CellDensity<N> cell = smoother.finish(index, part);
        scatter(world.density.cells, tile * DensityLattice::per_tile + part, cell, active);
        // A cell with little floor is not representative, so it cannot set the peak.
        const Mask<N> counts = smoother.sums(index, part).floor > 0.5f * DensityField::cell_area;
        densest = max(densest, select(counts, cell.density * (1.0f / Counters::density_unit), 0.0f));
      }
      std::int64_t* const peak = &world.counters->peak_density;
      for_each_lane(active & (densest > static_cast<float>(atomic_load(peak))),
                    [&](int lane) { atomic_max(peak, static_cast<std::int64_t>(densest[lane])); });
    });
  }
};

struct ClearDeposits : OverTiles {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t tile) { world.density.clear(tile); }
};

struct FilterVelocities : OverSortedAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> in_order, Scratch<N> /*scratch*/) {
    const Batch<N> batch = world.policy_sort.reordered(world.hash, in_order);
    const Vec2<N> heading = gather(world.sorted.body, batch.slot).heading();
    const PreferredVelocity<N> preferred_velocity = gather(world.sorted.preferred_velocity, batch.slot);
    const Place<N> place = gather(world.sorted.motion, batch.slot).place();
    const DensityProbe<N> probe(world.site, world.density, place, heading);
    const Int<N> surface =
        world.surfaces.at(RouteLattice::cell(world.site.grid.tile(place), place)).surface();
    by_behaviour(world, batch,
                 [&](const Behaviour& behaviour, Batch<N> alike, const RouteState<N>&, const Leg<N>& leg)
                     CROWDTIDE_IN_PLACE {
                       // A stair cuts the flow by the root of the share to which it cuts the speed.
                       Real<N> speed = preferred_velocity.free_speed;
                       if (world.surfaces.surface_flags != nullptr) {
                         speed *= sqrt(world.surfaces.speed_share(surface, heading, leg.mean_speed));
                       }
                       const Vec2<N> chosen = filter_velocity(probe, heading, speed, behaviour.densesense);
                       scatter(world.sorted.preferred_velocity, alike.slot,
                               {chosen.x, chosen.y, preferred_velocity.free_speed, preferred_velocity.reach},
                               alike.active);
                     });
  }
};

template <template <int> class Steering>
struct Move : OverSortedAgents {
  static constexpr int scratch_words(int neighbours) { return Walk<Steering, 1>::scratch_words(neighbours); }

  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> scratch) {
    // Neighbours in the rows to the north lie far ahead in the arrays.
    world.sorted.prefetch<N>(batch.slot[0] + 1024);
    world.current.prefetch<N>(batch.slot[0] + 64);
    by_behaviour(world, world.policy_sort.reordered(world.hash, batch),
                 [&](const Behaviour& behaviour, Batch<N> alike, const RouteState<N>& route_state,
                     const Leg<N>& leg) CROWDTIDE_IN_PLACE {
                   Walk<Steering, N>(world, behaviour, alike, scratch).run(route_state, leg);
                 });
  }
};

struct Wrap : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    if (any(load(world.sorted.route_state, slot).is_person())) {
      const Motion<1> motion = world.torus.wrapped(load(world.current.motion, slot));
      store(world.current.motion, slot, motion);
      world.torus.for_each_image(motion, [&](const Motion<1>& image) { world.add_ghost(slot, image); });
    }
  }
};

struct RetireGhosts : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    if (world.sorted.route_state[slot].leg.value == ghost) {
      // `ProbeEntrances` still reads the ghost's position.
      store(world.current.motion, slot, load(world.sorted.motion, slot));
      world.current.route_state[slot].leg = departed;
    }
  }
};

struct AdvanceClock {
  static CROWDTIDE_INLINE std::int32_t count(const World& /*world*/) { return 1; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t /*index*/) {
    Counters& counters = *world.counters;
    const std::int32_t room = world.capacity - world.sorted_count();
    const std::int32_t new_ghosts = counters.new_ghosts < room ? counters.new_ghosts : room;
    assert(room >= 0 && counters.ghosts + counters.leaving <= world.sorted_count());
    counters.agent_steps += world.sorted_count() - counters.ghosts;
    counters.slots_used = world.sorted_count() + new_ghosts;
    counters.vacant = counters.leaving + counters.ghosts + new_ghosts;
    counters.ghosts = new_ghosts;
    counters.tick = static_cast<std::int32_t>(++counters.step * world.time_step * ticks_per_second);
    if (counters.leaving > 0) {
      counters.last_exit_step = counters.step;
    }
    counters.leaving = 0;
    counters.new_ghosts = 0;
  }
};

struct IssueTickets {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.counting_lines.meter_count; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t index) {
    GateMeter& meter = world.counting_lines.meters[index];
    const Crossings& crossings = world.counting_lines.crossings[meter.counter];
    meter.issue_tickets(crossings.forward + crossings.backward, world.counters->step);
  }
};

struct ProbeEntrances {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) {
    return world.arrivals.entrance_count * Entrance::probes;
  }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t index) {
    // The hash gives the slots from this step's sort, and `current` has the positions after the move.
    world.arrivals.probe(world.site.grid, world.hash, world.current.motion, index, world.counters->step);
  }
};

struct AdmitArrivals {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.arrivals.entrance_count; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t index) {
    Counters& counters = *world.counters;
    world.arrivals.admit(world.current, world.attributes, &counters.slots_used, index, counters.step,
                         counters.tick);
  }
};

struct ClearMeasures : OverScopes {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t index) {
    for (int copy = 0; copy < RiskCount::copies; ++copy) {
      world.risk.counts[index * RiskCount::copies + copy] = {};
    }
    if (index < world.zones.zone_count) {
      world.zones.counts[index] = {};
    } else {
      world.counters->stalled = 0;
    }
  }
};

struct DepositVelocities : OverCurrentAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> /*scratch*/) {
    deposit_velocities(world, batch);
  }
};

struct MeasureTiles {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t block, Team<N> team) {
    measure_block(world, block, team);
  }
};

struct MeasureAgents : OverCurrentAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> /*scratch*/) {
    measure(world, batch);
  }
};

struct ClearBarrierLoads : OverSampledPanels {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t panel) {
    world.barrier_loads.begin_sample(panel, world.risk.sample_at(world.counters->step));
  }
};

struct MeasureBarrierLoads : OverSampledPanels {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t panel) {
    world.barrier_loads.spread(panel, world.risk.sample_period);
  }
};

struct ClearPeaks : OverScopes {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t scope) {
    world.risk.window_peaks[scope] = {};
  }
};

struct FindPeaks : OverTiles {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t tile) { find_peaks_at(world, tile); }
};

struct LocatePeaks : OverScopes {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t scope) {
    locate_peaks(world, world.risk.window_peaks[scope]);
  }
};

struct Locate : OverCurrentAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    const bool is_person = any(load(world.current.route_state, slot).is_person());
    world.slot_surfaces[slot] =
        is_person ? surface_under(world, load(world.current.motion, slot).place()) : 0;
  }
};

struct DepositPlaces : OverCurrentAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> /*scratch*/) {
    const Mask<N> present = gather(world.current.route_state, batch.slot).leg != departed;
    world.density.deposit(world.site, gather(world.current.motion, batch.slot).place(), Vec2<N>::zero(),
                          batch.active & present, world.one_thread);
  }
};

struct MapDensity {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t block, Team<N> team) {
    map_block(world.density, world.site.grid, block, team);
  }
};

struct Draw {
  /// One more than the slots in use, so that a thread writes the count even when it is zero.
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.counters->slots_used + 1; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    if (slot == world.counters->slots_used) {
      *world.figure_count = slot;
    } else {
      world.figures[slot] = figure_in(world, slot);
    }
  }
};

}  // namespace stage

}  // namespace crowdtide::kernels
