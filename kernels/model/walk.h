#pragma once

#include "model/repertoire.h"

namespace crowdtide::kernels {

/// One step of a batch of agents who share a `Behaviour`: route, neighbours, steering and integration.
/// It reads `sorted` and writes `current`, so nobody sees another's new state.
///
/// `Steering` is `OrcaAlone` or `Repertoire`. Both give the same result for ORCA.
template <template <int> class Steering, int N>
class Walk {
 public:
  static CROWDTIDE_INLINE constexpr int scratch_words(int neighbours) {
    const int steering = Steering<N>::scratch_words(neighbours);
    return neighbours + (steering > search_words ? steering : search_words);
  }

  CROWDTIDE_INLINE Walk(const World& world, const Behaviour& behaviour, Batch<N> batch, Scratch<N> scratch)
      : world_(world), behaviour_(behaviour), batch_(batch), scratch_(scratch) {}

  CROWDTIDE_INLINE void run(const Trip<N>& old_trip, const Leg<N>& leg) const {
    const Motion<N> motion = gather(world_.sorted.motion, batch_.slot);
    const Stance<N> stance = gather(world_.sorted.stance, batch_.slot);
    Pace<N> pace = gather(world_.sorted.pace, batch_.slot);
    const Place<N> place = motion.place();
    const auto time_step = static_cast<float>(world_.time_step);

    const TileContents<N> tile = gather(world_.site.tiles, world_.site.grid.tile(place));
    const WallView<N> walls(world_.site.walls, tile, place);
    const NearWalls<N> near_walls =
        nearest_walls(walls, stance.radius + max(pace.free_speed * 0.65f, 0.6f), scratch_, search_words);

    const Int<N> node = route_node(world_.site.grid, place, near_walls);
    expect(world_.routes.signposts, leg.field + node);

    const auto sightlines = WallView<N>::sightlines(world_.site.walls, tile, place);
    pace.reach =
        NeighbourSearch<N>(world_.site.grid, world_.hash, world_.sorted.motion, sightlines, behaviour_.search)
            .find({batch_, place, near_walls.contacts[0].distance, pace.reach}, scratch_);

    const typename Wayfinder<N>::Traveller traveller{place, old_trip, leg, stance, pace};
    const Wayfinder<N> wayfinder(world_.routes, world_.surfaces, traveller, near_walls, node);
    const Intent<N> intent = wayfinder.intent();
    const Real<N> top_speed = intent.speed * behaviour_.body.max_speed_factor;
    const Vec2<N> heading = intent.heading;

    // Manners go by the old headings, which both people of a pair can see.
    Passing<N> passing(behaviour_.passing, stance);
    const Walker<N> walker{motion.velocity(), heading,  passing.slim_radius(), top_speed, stance.impatience(),
                           whim(old_trip.id), time_step};
    Steering<N> steering({world_, behaviour_, batch_.active, old_trip}, walker,
                         scratch_.after(behaviour_.search.count));
    const float urgency = behaviour_.urgency.at(world_.ledger->step);
    Distancing<N> distancing(behaviour_.distancing.at(urgency), heading, intent.keeps_place);
    CROWDTIDE_UNROLL
    for (const WallContact<N>& wall : near_walls.contacts) {
      if (any(wall.exists())) {
        steering.meet(wall);
        distancing.meet(wall, stance.radius);
      }
    }
    Contact<N> contact;
    meet_neighbours(place, passing,
                    [&](const Encounter<N>& other, const Manners<N>& manners) CROWDTIDE_IN_PLACE {
                      steering.meet(other);
                      distancing.meet(other, manners);
                      contact.meet(walker, other, manners.touching);
                    });

    const Vec2<N> filtered = in_frame(heading, {pace.along, pace.across}) * intent.speed;
    const Vec2<N> preferred = distancing.adjust(passing.turn_aside(filtered), pace);
    const auto show = [&]<class Chosen>(Chosen& policy, float range) {
      show_walls(policy, walker, near_walls, walls);
      Passing<N> again(behaviour_.passing, stance);
      meet_neighbours(place, again, [&](Encounter<N> other, const Manners<N>& /*manners*/) {
        if constexpr (requires { Chosen::ranks_by_field; }) {
          const Place<N> there = place + other.offset;
          const Real<N> lead = wayfinder.lead_of(RouteLattice::cell(world_.site.grid.tile(there), there));
          other.has_right_of_way = (lead > 0.0f) | ((lead == 0.0f) & other.has_right_of_way);
        }
        other.exists &= other.distance < range;
        policy.meet(other);
      });
    };
    // Those who stand make way only once they are touched.
    const Vec2<N> acceleration =
        select(intent.stands & (contact.depth == 0.0f), walker.velocity * (-1.0f / time_step),
               steering.acceleration(preferred, show));
    // Impatience fades as the crowd packs solid, and so bounds the pushing.
    contact.lean(heading * (urgency * behaviour_.body.lean * walker.impatience));
    Vec2<N> stride = free_stride(walker, acceleration, contact, behaviour_.body);
    stride = stop_at_walls(walker, stride, near_walls, walls);
    stride = world_.thresholds.pass(batch_.active, tile, old_trip.id, place, stride, world_.ledger->step);

    const Place<N> next = place + stride;
    const Vec2<N> velocity = stride * (1.0f / time_step);
    const Real<N> wanted =
        urgency > 0.0f ? length(filtered) : select(intent.wants_on, length(preferred), 0.0f);
    const Real<N> impatience = passing.impatience_after(dot(velocity, heading), wanted, time_step);
    Trip<N> trip = wayfinder.advanced(batch_.active, world_.ledger->tick);
    const Mask<N> overdue = ProgressMark<N>{trip.mark}.overdue_at(world_.ledger->tick) & passing.may_cut_in();
    trip.load = contact.depth * behaviour_.body.stiffness;

    scatter(world_.current.motion, batch_.slot, {next.x, next.y, velocity.x, velocity.y}, batch_.active);
    scatter(world_.current.stance, batch_.slot,
            {stance.radius, heading.x, heading.y, Stance<N>::temper_of(impatience, overdue)}, batch_.active);
    scatter(world_.current.pace, batch_.slot, pace, batch_.active);
    scatter(world_.current.trip, batch_.slot, trip, batch_.active);
    count_out(batch_.active & wayfinder.leaves(), trip.id, next, wayfinder.exit());

    const Paving<N> paving = wayfinder.paving();
    for_each_lane(batch_.active & trip.is_person() & paving.has(Paving<N>::mirrored_flag), [&](int lane) {
      mirror(batch_.slot[lane], world_.surfaces.patches[paving.surface()[lane]],
             paving.has(Paving<N>::foreign_flag)[lane]);
    });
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
      const auto [motion, stance] = gather(world_.sorted.motion, world_.sorted.stance, slot);
      const Vec2<N> offset = apart(exists, motion.place() - place, slot - batch_.slot);
      const Manners<N> manners = passing.meet(exists, stance, offset, batch_.slot < slot);
      meet({exists, offset, length(offset), motion.velocity(), manners.spacing, manners.regard,
            manners.yields},
           manners);
    }
  }

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> whim(Int<N> id) const {
    const Int<N> step = world_.ledger->step;
    return {draw(world_.routes.seed + 1, id, step) - 0.5f, draw(world_.routes.seed + 2, id, step) - 0.5f};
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
      atomic_add(&ledger.leaving, 1);
      const float trace = draw<1>(ledger.step, id[lane] ^ place.x[lane], place.y[lane]).value;
      atomic_add(&ledger.farewells, static_cast<std::int64_t>(trace * 0x1p24f));
    });
  }

  /// Gives someone on a stair a ghost on its other sheet, or past the middle, swaps the two.
  CROWDTIDE_INLINE void mirror(std::int32_t slot, const Patch& stair, bool changes_sheet) const {
    const AgentArrays& agents = world_.current;
    const Motion<1> here = load(agents.motion, slot);
    // The node may be on the stair while the person is beside it.
    if (!stair.stair_holds(here.place())) {
      return;
    }
    const Motion<1> there{here.x + stair.twin.x, here.y + stair.twin.y, here.velocity_x, here.velocity_y};
    if (changes_sheet) {
      store(agents.motion, slot, there);
    }
    world_.add_ghost(slot, changes_sheet ? here : there);
  }

  const World& world_;
  const Behaviour& behaviour_;
  Batch<N> batch_;
  Scratch<N> scratch_;
};

}  // namespace crowdtide::kernels
