#pragma once

#include "model/exposure.h"

// What is read from the agents between steps.

namespace crowdtide::kernels {

template <int N>
CROWDTIDE_INLINE Paving<N> paving_under(const World& world, Place<N> place) {
  if (world.surfaces.paving == nullptr) {
    return {0};
  }
  const NearWalls<N> walls = nearest_walls<N>(world.site.walls_at(world.site.grid.tile(place), place), 0.2f);
  return world.surfaces.at(route_node(world.site.grid, place, walls));
}

CROWDTIDE_INLINE std::int32_t surface_under(const World& world, Place<1> place) {
  return paving_under(world, place).surface().value;
}

template <int N>
CROWDTIDE_INLINE void measure(const World& world, Batch<N> batch) {
  const Trip<N> trip = gather(world.current.trip, batch.slot);
  const Paving<N> paving = paving_under(world, gather(world.current.motion, batch.slot).place());
  const Mask<N> counts = batch.active & trip.is_person();
  // The logs go by id, and so lie all over the memory.
  expect(world.risk.people, trip.id);
  const Unpacked slots(batch.slot);
  const Unpacked pavings(paving.word);
  for_each_lane(counts, [&](int lane) {
    const Paving<1> own{pavings[lane]};
    world.zones.count(load(world.current.motion, slots[lane]));
    atomic_max(&world.surfaces.last_seen[own.surface().value], world.ledger->step + 1);
    expose(world, slots[lane], own);
  });
  for_each_lane(counts & ProgressMark<N>{trip.mark}.stalled_at(world.ledger->tick),
                [&](int /*lane*/) { atomic_add(&world.ledger->stalled, 1); });
}

CROWDTIDE_INLINE Figure figure_in(const World& world, std::int32_t slot) {
  const Trip<1> trip = load(world.current.trip, slot);
  if (!any(trip.is_person())) {
    return {0.0f, 0.0f, 0.0f, -1, 0.0f, 0.0f, 0.0f, 0, 0, 0};
  }
  const Motion<1> motion = load(world.current.motion, slot);
  const std::int32_t surface = surface_under(world, motion.place());
  const Patch& patch = world.surfaces.patches[surface];
  const Vec2<1> metres = motion.place() - patch.sheet;
  const Behaviour& behaviour = world.behaviours[world.routes.legs[trip.leg.value].row.value];
  const Int<1> tactic = behaviour.adaptive ? world.adaptation.tactics_of(trip.id).fresh : behaviour.tactic;
  return {metres.x.value,
          metres.y.value,
          height_on(patch, load(world.surfaces.slopes, surface), motion.place()),
          trip.id.value,
          motion.velocity_x.value,
          motion.velocity_y.value,
          trip.load.value,
          static_cast<std::uint16_t>(world.routes.crowds[trip.leg.value]),
          static_cast<std::uint8_t>(patch.level),
          static_cast<std::uint8_t>(world.tactics[tactic.value].policy)};
}

}  // namespace crowdtide::kernels
