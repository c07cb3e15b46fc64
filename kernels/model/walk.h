#pragma once

#include "model/world.h"

namespace crowdtide::kernels {

/// One step of a batch of agents who share a `Behaviour`: route, neighbours, steering and integration.
/// It reads `sorted` and writes `current`, so nobody sees another's new state.
template <Policy Which, int N>
class Walk {
 public:
  using Steering = typename PolicyTraits<Which>::template Steering<N>;

  static CROWDTIDE_INLINE constexpr int scratch_words(int neighbours) {
    const int steering = Steering::scratch_words(neighbours);
    return neighbours + (steering > most_search_rows ? steering : most_search_rows);
  }

  CROWDTIDE_INLINE Walk(const World& world, const Behaviour& behaviour, Batch<N> batch, Scratch<N> scratch)
      : world_(world), behaviour_(behaviour), batch_(batch), scratch_(scratch) {}

  CROWDTIDE_INLINE void run(Trip<N> trip, const Leg<N>& leg) const {
    const Motion<N> motion = gather(world_.sorted.motion, batch_.slot);
    Stance<N> stance = gather(world_.sorted.stance, batch_.slot);
    Pace<N> pace = gather(world_.sorted.pace, batch_.slot);
    const Place<N> place = motion.place();
    const auto time_step = static_cast<float>(world_.time_step);
    const Real<N> top_speed = pace.free_speed * behaviour_.body.max_speed_factor;

    const TileContents<N> tile = gather(world_.site.tiles, world_.site.grid.tile(place));
    const WallView<N> walls(world_.site.walls, tile, place);
    const NearWalls<N> near_walls = walls.nearest(stance.radius + max(top_speed * 0.5f, 0.6f));

    const Intent<N> intent =
        decide(world_.routes, world_.site.grid, trip, leg, place, near_walls, stance, pace);
    const Vec2<N> heading = intent.heading;

    pace.reach =
        NeighbourSearch<N>(world_.site.grid, world_.hash, world_.sorted.motion, walls, behaviour_.search)
            .find({batch_, place, near_walls.contacts[0].distance, pace.reach}, scratch_);

    // Manners go by the old headings, which both people of a pair can see.
    Passing<N> passing(behaviour_.passing, stance);
    const Walker<N> walker{motion.velocity(), heading,           passing.slim_radius(),
                           top_speed,         stance.impatience, time_step};
    Steering steering(PolicyTraits<Which>::params(behaviour_.steering), walker,
                      scratch_.after(behaviour_.search.count));
    CROWDTIDE_UNROLL
    for (const WallContact<N>& wall : near_walls.contacts) {
      if (any(wall.exists())) {
        steering.meet(wall);
      }
    }
    Distancing<N> distancing(behaviour_.distancing, heading);
    Contact<N> contact;
    meet_neighbours(place, passing, [&](const Encounter<N>& other, const Manners<N>& manners) {
      steering.meet(other);
      distancing.meet(other, manners);
      contact.meet(walker, other, manners.touching);
    });

    const Vec2<N> filtered = in_frame(heading, {pace.along, pace.across}) * intent.speed;
    const Vec2<N> preferred = distancing.adjust(passing.turn_aside(filtered), intent.queueing);
    Vec2<N> stride = free_stride(walker, steering.acceleration(preferred), contact, behaviour_.body);
    stride = stop_at_walls(walker, stride, near_walls, walls);
    stride = world_.thresholds.pass(batch_.active, tile, trip.id, place, stride, world_.ledger->step);

    const Place<N> next = place + stride;
    const Vec2<N> velocity = stride * (1.0f / time_step);
    const Real<N> wanted = select(intent.under_way, length(preferred), 0.0f);
    stance = {stance.radius, heading.x, heading.y,
              passing.impatience_after(dot(velocity, heading), wanted, time_step)};
    trip.mark = ProgressMark<N>{trip.mark}
                    .updated(world_.ledger->second, intent.signpost.distance(), intent.under_way)
                    .word;
    trip.load = contact.depth * behaviour_.body.stiffness;
    const Mask<N> leaves = intent.arrived & (leg.is_last != 0);
    count_out(batch_.active & leaves, trip.id, next, intent.signpost.bearing());
    trip.leg = select(leaves, departed, select(intent.arrived, trip.leg + 1, trip.leg));

    scatter(world_.current.motion, batch_.slot, {next.x, next.y, velocity.x, velocity.y}, batch_.active);
    scatter(world_.current.stance, batch_.slot, stance, batch_.active);
    scatter(world_.current.pace, batch_.slot, pace, batch_.active);
    scatter(world_.current.trip, batch_.slot, trip, batch_.active);
  }

 private:
  template <class Meet>
  CROWDTIDE_INLINE void meet_neighbours(Place<N> place, Passing<N>& passing, Meet meet) const {
    for (int k = 0; k < behaviour_.search.count; ++k) {
      const Mask<N> exists = scratch_[k] != nobody;
      if (!any(exists)) {
        break;
      }
      const Int<N> slot = select(exists, scratch_[k], batch_.slot);
      const Motion<N> motion = gather(world_.sorted.motion, slot);
      const Vec2<N> offset = apart(exists, motion.place() - place, slot - batch_.slot);
      const Manners<N> manners =
          passing.meet(exists, gather(world_.sorted.stance, slot), offset, batch_.slot < slot);
      meet({exists, offset, length(offset), motion.velocity(), manners.spacing, manners.regard}, manners);
    }
  }

  /// Gives people on one spot a tiny offset, in a direction drawn for the pair and opposite for the two.
  static CROWDTIDE_INLINE Vec2<N> apart(Mask<N> exists, Vec2<N> offset, Int<N> slot_difference) {
    const Mask<N> coincident = exists & (length_squared(offset) == 0.0f);
    if (!any(coincident)) {
      return offset;
    }
    const Int<N> pair = max(slot_difference, -slot_difference);
    const Vec2<N> direction = unit(Vec2<N>{draw<N>(1, pair, 0) - 0.5f, draw<N>(1, pair, 1) - 0.5f});
    return select(coincident, direction * select(slot_difference > 0, Real<N>(1e-4f), -1e-4f), offset);
  }

  CROWDTIDE_INLINE void count_out(Mask<N> leaves, Int<N> id, Place<N> place, Int<N> exit) const {
    Ledger& ledger = *world_.ledger;
    for_each_lane(leaves, [&](int lane) {
      atomic_add(&world_.exit_counts[exit[lane]], std::int64_t{1});
      atomic_add(&ledger.leaving_now, 1);
      const float trace = draw<1>(ledger.step, id[lane] ^ place.x[lane], place.y[lane]).value;
      atomic_add(&ledger.farewells, static_cast<std::int64_t>(trace * 0x1p24f));
    });
  }

  const World& world_;
  const Behaviour& behaviour_;
  Batch<N> batch_;
  Scratch<N> scratch_;
};

}  // namespace crowdtide::kernels
