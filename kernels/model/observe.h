#pragma once

#include "model/exposure.h"

// What is read from the agents between steps.

namespace crowdtide::kernels {

CROWDTIDE_INLINE Paving<1> paving_under(const World& world, Place<1> place) {
  if (world.surfaces.paving == nullptr) {
    return {0};
  }
  const NearWalls<1> walls = world.site.walls_at(world.site.grid.tile(place), place).nearest(0.2f);
  return world.surfaces.at(route_node(world.site.grid, place, walls));
}

CROWDTIDE_INLINE std::int32_t surface_under(const World& world, Place<1> place) {
  return paving_under(world, place).surface().value;
}

CROWDTIDE_INLINE void measure(const World& world, std::int32_t slot) {
  const Trip<1> trip = load(world.current.trip, slot);
  if (!any(trip.is_person())) {
    return;
  }
  const Motion<1> motion = load(world.current.motion, slot);
  world.zones.count(motion);
  const Paving<1> paving = paving_under(world, motion.place());
  atomic_max(&world.surfaces.last_seen[paving.surface().value], world.ledger->step + 1);
  expose(world, slot, paving);
  if (any(ProgressMark<1>{trip.mark}.stalled_at(world.ledger->tick))) {
    atomic_add(&world.ledger->stalled, 1);
  }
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
