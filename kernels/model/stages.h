#pragma once

#include "model/observe.h"
#include "model/reconsider.h"
#include "model/walk.h"

// What each stage does to one index, batch or block. step.h has their order.

namespace crowdtide::kernels {

/// Calls `visit(behaviour, batch, trip, leg)` for each part of a batch that shares a row of parameters.
template <int N, class Visit>
CROWDTIDE_INLINE void by_behaviour(const World& world, Batch<N> batch, Visit visit) {
  Trip<N> trip = gather(world.sorted.trip, batch.slot);
  Mask<N> waiting = batch.active & trip.is_person();
  // Ghosts have no leg, and their idle lanes must still read a valid one.
  trip.leg = max(trip.leg, 0);
  const Leg<N> leg = gather(world.routes.legs, trip.leg);
  while (any(waiting)) {
    const std::int32_t row = first_of(waiting, leg.row);
    const Mask<N> alike = waiting & (leg.row == row);
    visit(world.behaviours[row], Batch<N>{batch.slot, alike}, trip, leg);
    waiting = N > 1 ? waiting & !alike : Mask<N>::none();
  }
}

namespace stage {

struct OverCurrentAgents {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.ledger->slots_used; }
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
      world.current.expect<4>(slot + 128);
      world.sorted.expect<4>(slot + 512);
    }
    world.hash.reorder(world.current, world.sorted, slot);
  }
};

struct TakeBearings {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) {
    return world.adaptation.is_due(world.ledger->step) ? world.sorted_count() : 0;
  }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) { take_bearing(world, slot); }
};

struct Classify : OverSortedAgents {
  static constexpr int scratch_words(int /*neighbours*/) { return PatternFinder<1>::scratch_words; }

  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> scratch) {
    if (world.adaptation.is_due(world.ledger->step)) {
      Onlooker<N>(world, batch).classify(scratch);
    }
  }
};

struct Vote : OverSortedAgents {
  static constexpr int scratch_words(int /*neighbours*/) { return context_count; }

  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> scratch) {
    if (world.adaptation.is_due(world.ledger->step)) {
      Onlooker<N>(world, batch).vote(scratch);
    }
  }
};

struct CountIntoGroups : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.grouping.count(world.hash, slot, group_of(world, load(world.sorted.trip, slot)));
  }
};

struct SumGroups {
  static CROWDTIDE_INLINE std::int32_t count(const World& /*world*/) { return 1; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t /*index*/) { world.grouping.sum(); }
};

struct LineUp : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.grouping.line_up(world.hash, slot);
  }
};

/// The leaders go first, since their followers go by where they have got to.
template <bool Leaders>
struct Guide : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    const Trip<1> trip = load(world.sorted.trip, slot);
    const std::int32_t member = trip.id.value - world.routes.first_led;
    if (const LedGroups& groups = world.led_groups; any(trip.is_person()) && member >= 0 &&
                                                    member < groups.member_count &&
                                                    groups.leads(member) == Leaders) {
      const Vec2<1> wish = groups.guide(member, load(world.sorted.motion, slot).place(), world.site,
                                        world.ledger->step, static_cast<float>(world.time_step));
      store(world.routes.wishes, member, {wish.x, wish.y, 0, 0});
    }
  }
};

struct Muster : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.parties.muster(world.sorted, slot, world.ledger->step);
  }
};

struct KeepTogether : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    world.parties.keep_together(world.sorted, slot, world.ledger->step, world.density_filter);
  }
};

struct Deposit : OverSortedAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> /*scratch*/) {
    world.density.deposit(world.site, gather(world.sorted.motion, batch.slot).place(),
                          gather(world.sorted.stance, batch.slot).heading(), batch.active, world.one_thread);
  }
};

struct Smooth {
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
        // A cell with little floor does not stand for a place.
        const Mask<N> counts = smoother.sums(index, part).floor > 0.5f * DensityField::cell_area;
        densest = max(densest, select(counts, cell.density * (1.0f / Ledger::density_unit), 0.0f));
      }
      std::int64_t* const peak = &world.ledger->peak_density;
      for_each_lane(active & (densest > static_cast<float>(atomic_load(peak))),
                    [&](int lane) { atomic_max(peak, static_cast<std::int64_t>(densest[lane])); });
    });
  }
};

struct ClearDeposits : OverTiles {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t tile) { world.density.clear(tile); }
};

struct Sense : OverSortedAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> in_order, Scratch<N> /*scratch*/) {
    const Batch<N> batch = world.grouping.regrouped(world.hash, in_order);
    const Vec2<N> heading = gather(world.sorted.stance, batch.slot).heading();
    const Pace<N> pace = gather(world.sorted.pace, batch.slot);
    const DensityProbe<N> probe(world.site, world.density, gather(world.sorted.motion, batch.slot).place(),
                                heading);
    by_behaviour(
        world, batch,
        [&](const Behaviour& behaviour, Batch<N> alike, const Trip<N>&, const Leg<N>&) CROWDTIDE_IN_PLACE {
          const Vec2<N> chosen = choose_pace(probe, heading, pace.free_speed, behaviour.densesense);
          scatter(world.sorted.pace, alike.slot, {chosen.x, chosen.y, pace.free_speed, pace.reach},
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
    world.sorted.expect<N>(batch.slot[0] + 1024);
    world.current.expect<N>(batch.slot[0] + 64);
    by_behaviour(
        world, world.grouping.regrouped(world.hash, batch),
        [&](const Behaviour& behaviour, Batch<N> alike, const Trip<N>& trip, const Leg<N>& leg)
            CROWDTIDE_IN_PLACE { Walk<Steering, N>(world, behaviour, alike, scratch).run(trip, leg); });
  }
};

struct Wrap : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    if (any(load(world.sorted.trip, slot).is_person())) {
      const Motion<1> motion = world.torus.wrapped(load(world.current.motion, slot));
      store(world.current.motion, slot, motion);
      world.torus.for_each_image(motion, [&](const Motion<1>& image) { world.add_ghost(slot, image); });
    }
  }
};

struct RetireGhosts : OverSortedAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    if (world.sorted.trip[slot].leg.value == ghost) {
      // The entrances still look at where it stood.
      store(world.current.motion, slot, load(world.sorted.motion, slot));
      world.current.trip[slot].leg = departed;
    }
  }
};

struct Tick {
  static CROWDTIDE_INLINE std::int32_t count(const World& /*world*/) { return 1; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t /*index*/) {
    Ledger& ledger = *world.ledger;
    const std::int32_t room = world.capacity - world.sorted_count();
    const std::int32_t new_ghosts = ledger.new_ghosts < room ? ledger.new_ghosts : room;
    ledger.agent_steps += world.sorted_count() - ledger.ghosts;
    ledger.slots_used = world.sorted_count() + new_ghosts;
    ledger.vacant = ledger.leaving + ledger.ghosts + new_ghosts;
    ledger.ghosts = new_ghosts;
    ledger.tick = static_cast<std::int32_t>(++ledger.step * world.time_step * ticks_per_second);
    if (ledger.leaving > 0) {
      ledger.last_exit_step = ledger.step;
    }
    ledger.leaving = 0;
    ledger.new_ghosts = 0;
  }
};

struct IssueTickets {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.thresholds.meter_count; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t index) {
    Meter& meter = world.thresholds.meters[index];
    meter.issue_tickets(world.thresholds.crossings[meter.counter], world.ledger->step);
  }
};

struct ProbeEntrances {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) {
    return world.arrivals.entrance_count * Entrance::probes;
  }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t index) {
    // The slots are those of the sort, and the positions those after the move.
    world.arrivals.probe(world.site.grid, world.hash, world.current.motion, index, world.ledger->step);
  }
};

struct Admit {
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.arrivals.entrance_count; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t index) {
    Ledger& ledger = *world.ledger;
    world.arrivals.admit(world.current, &ledger.slots_used, index, ledger.step, ledger.tick);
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
      world.ledger->stalled = 0;
    }
  }
};

struct SpreadVelocities : OverCurrentAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> /*scratch*/) {
    spread_velocities(world, batch);
  }
};

struct Survey {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t block, Team<N> team) {
    survey_block(world, block, team);
  }
};

struct Measure : OverCurrentAgents, WithoutScratch {
  template <int N>
  static CROWDTIDE_INLINE void run(const World& world, Batch<N> batch, Scratch<N> /*scratch*/) {
    measure(world, batch);
  }
};

struct ClearExtremes : OverScopes {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t scope) {
    world.risk.extremes[scope] = {};
  }
};

struct ReviewTiles : OverTiles {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t tile) { review_tile(world, tile); }
};

struct Locate : OverCurrentAgents {
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    const bool is_person = any(load(world.current.trip, slot).is_person());
    world.slot_surfaces[slot] =
        is_person ? surface_under(world, load(world.current.motion, slot).place()) : 0;
  }
};

struct Draw {
  /// One more than the slots, so that somebody writes the count even when it is zero.
  static CROWDTIDE_INLINE std::int32_t count(const World& world) { return world.ledger->slots_used + 1; }
  static CROWDTIDE_INLINE void run(const World& world, std::int32_t slot) {
    if (slot == world.ledger->slots_used) {
      *world.figure_count = slot;
    } else {
      world.figures[slot] = figure_in(world, slot);
    }
  }
};

}  // namespace stage

}  // namespace crowdtide::kernels
