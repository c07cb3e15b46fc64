#pragma once

#include "model/steering/dispatch.h"

// The stage that moves the agents.

namespace crowdtide::kernels {

/// One step of a batch of agents who share a `Behaviour`: route, neighbours, steering and integration.
/// It reads `sorted` and writes `current`, so nobody sees another's new state.
///
/// `Steering` is `OrcaOnly` or `PolicyDispatch`. Both give the same result for ORCA.
template <template <int> class Steering, int N>
class Walk {
 public:
  static CROWDTIDE_INLINE constexpr int scratch_words(int neighbours) {
    const int steering = Steering<N>::scratch_words(neighbours);
    return neighbours + (steering > search_words ? steering : search_words);
  }

  CROWDTIDE_INLINE Walk(const World& world, const Behaviour& behaviour, Batch<N> batch, Scratch<N> scratch)
      : world_(world), behaviour_(behaviour), batch_(batch), scratch_(scratch) {}

  CROWDTIDE_INLINE void run(const RouteState<N>& route_state, const Leg<N>& leg) const {
    const Motion<N> motion = gather(world_.sorted.motion, batch_.slot);
    AgentState self{motion.place(), route_state, leg, gather(world_.sorted.body, batch_.slot),
                    gather(world_.sorted.preferred_velocity, batch_.slot)};

    const LocalSite site = find_walls(self);
    self.preferred_velocity.reach = find_neighbours(self, site);

    const RouteFollower<N> follower(world_.routes, world_.surfaces, self, site.near_walls, site.node);

    const Mood<N> mood = self.body.mood();
    const Real<N> urgency = min(behaviour_.urgency.at(world_.counters->step) + mood.frustration, 1.0f);
    const Real<N> eager = eagerness(mood.closeness, urgency);
    // Urgent agents take the shortest way.
    const Real<N> swing = behaviour_.swing * saturate(1.0f - urgency * (1.0f / eager_urgency));
    const Intent<N> intent = follower.intent(world_.site.grid, swing);

    const WallContact<N>& wall = site.near_walls.contacts[0];
    // The passing rules use the headings of the last step, because both agents of a pair can see those.
    Passing<N> passing(behaviour_.passing, self.body, eager * behaviour_.headway.compression);
    const SteeringAgent<N> agent{.velocity = motion.velocity(),
                                 .heading = intent.heading,
                                 .radius = passing.slim_radius(),
                                 .top_speed = intent.speed * behaviour_.body.max_speed_factor,
                                 .impatience = saturate(2.0f * mood.impatience),
                                 .noise = noise(route_state.id),
                                 .time_step = static_cast<float>(world_.time_step),
                                 .touched_wall = wall.normal * (1.0f - leeway(wall, self.body.radius))};

    Headway<N> headway(behaviour_.headway, agent, eager);
    Decision decision = steer(self, agent, site, follower, intent, passing, headway);
    const Mask<N> in_queue_area = follower.surface_flags().has(SurfaceFlags<N>::queue_flag);
    decision.contact.lean(agent.heading * select(in_queue_area, 0.0f, urgency * mood.impatience),
                          behaviour_.body);

    const Vec2<N> stride = integrate(self, agent, site, decision);
    const Mood<N> next_mood = mood.after(behaviour_.mood, decision.wanted_speed,
                                         dot(stride, agent.heading) * (1.0f / agent.time_step),
                                         headway.convergence(), agent.time_step);
    self.body = {self.body.radius, intent.facing.x, intent.facing.y, next_mood.pack(world_.counters->step)};
    store_state(self, follower, decision, stride);
  }

 private:
  using AgentState = typename RouteFollower<N>::AgentState;

  /// The part of the site round an agent.
  struct LocalSite {
    TileContents<N> tile;
    WallView<N> walls;
    NearWalls<N> near_walls;
    Int<N> node;  ///< The agent's node in the floor fields' lattice.
  };

  /// The outcome of steering.
  struct Decision {
    Vec2<N> acceleration;  ///< m/s², without the contact forces.
    Contact<N> contact;
    Real<N> wanted_speed;  ///< m/s. An agent who makes less than this grows impatient.
  };

  /// Phase 1: finds the nearest walls and the agent's node of the floor field.
  [[nodiscard]] CROWDTIDE_INLINE LocalSite find_walls(const AgentState& self) const {
    const TileContents<N> tile = gather(world_.site.tiles, world_.site.grid.tile(self.place));
    const WallView<N> walls(world_.site.walls, tile, self.place);
    const Real<N> range =
        self.body.radius + max(self.preferred_velocity.free_speed * wall_lookout_time, wall_lookout);
    const NearWalls<N> near_walls = nearest_walls(walls, range, scratch_, search_words);
    const Int<N> node = route_node(world_.site.grid, self.place, near_walls);
    prefetch(world_.routes.floor_fields, self.leg.field + node);
    return {tile, walls, near_walls, node};
  }

  /// Phase 2: writes the slots of the nearest visible neighbours to the start of the scratch memory. Returns
  /// the distance at which the next step's search should start.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> find_neighbours(const AgentState& self,
                                                         const LocalSite& site) const {
    const auto sightlines = WallView<N>::sightlines(world_.site.walls, site.tile, self.place);
    return NeighbourSearch<N>(world_.site.grid, world_.hash, world_.sorted.motion, sightlines,
                              behaviour_.search)
        .find({batch_, self.place, site.near_walls.contacts[0].distance, self.preferred_velocity.reach},
              scratch_);
  }

  /// Phase 3: shows the walls and the neighbours to the behavioural rules, the contact model and the steering
  /// policy, in one pass. The rules adjust the preferred velocity, and the policy turns it into an
  /// acceleration.
  [[nodiscard]] CROWDTIDE_INLINE Decision steer(const AgentState& self, const SteeringAgent<N>& agent,
                                                const LocalSite& site, const RouteFollower<N>& follower,
                                                const Intent<N>& intent, Passing<N>& passing,
                                                Headway<N>& headway) const {
    Steering<N> steering({world_, behaviour_, batch_.active, self.route_state}, agent,
                         scratch_.after(behaviour_.search.count));
    CROWDTIDE_UNROLL
    for (const WallContact<N>& wall : site.near_walls.contacts) {
      if (any(wall.exists())) {
        steering.meet(wall);
        headway.meet(wall, self.body.radius);
      }
    }
    Contact<N> contact;
    meet_neighbours(self.place, passing,
                    [&](const Neighbour<N>& other, const Interaction<N>& interaction) CROWDTIDE_IN_PLACE {
                      steering.meet(other);
                      headway.meet(other, interaction);
                      contact.meet(agent, other, interaction.touching);
                    });

    const Vec2<N> filtered = filtered_velocity(self, site.near_walls.contacts[0], intent);
    const Vec2<N> preferred = headway.limit(passing.turn_aside(filtered), self.body.mood().closeness);
    const auto show = [&](auto& policy, float range) {
      show_walls(policy, agent, site.near_walls, site.walls);
      show_neighbours(policy, range, self, follower, passing);
    };
    // An agent who is standing makes way for others only once they touch.
    const Vec2<N> acceleration =
        select(intent.stands & (contact.depth == 0.0f), agent.velocity * (-1.0f / agent.time_step),
               steering.acceleration(preferred, show));
    return {acceleration, contact, length(filtered)};
  }

  /// Returns the density filter's velocity, without as much of its turn as would run the agent into a wall.
  static CROWDTIDE_INLINE Vec2<N> filtered_velocity(const AgentState& self, const WallContact<N>& wall,
                                                    const Intent<N>& intent) {
    const Vec2<N> shares{self.preferred_velocity.along, self.preferred_velocity.across};
    const Mask<N> turns_to_wall = shares.y * cross(intent.heading, wall.normal) < 0.0f;
    const Real<N> across = select(turns_to_wall, shares.y * leeway(wall, self.body.radius), shares.y);
    return in_frame(intent.heading, unit(Vec2<N>{shares.x, across})) * (length(shares) * intent.speed);
  }

  /// Phase 4: returns the displacement of this step, in metres, as far as walls and metered gates allow it.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> integrate(const AgentState& self, const SteeringAgent<N>& agent,
                                                   const LocalSite& site, const Decision& decision) const {
    const Vec2<N> unhindered = free_stride(agent, decision.acceleration, decision.contact, behaviour_.body);
    // A tile lists only the walls within this reach. The comparison also fails for a NaN.
    CROWDTIDE_ASSERT_LANES(batch_.active, length(unhindered) < least_wall_reach);
    const Vec2<N> wanted = stop_at_walls(agent, unhindered, site.near_walls, site.walls);
    const Vec2<N> stride = world_.counting_lines.pass(batch_.active, site.tile, self.route_state.id,
                                                      self.place, wanted, world_.counters->step);
    const Vec2<N> force = decision.contact.overlap * behaviour_.body.stiffness;
    world_.barrier_loads.bear(batch_.active, {self.place, agent.radius, force, wanted, stride},
                              site.near_walls, site.tile, world_.counting_lines);
    return stride;
  }

  /// Phase 5: writes the agent's new state to `current`, counts those who leave, and gives those on the
  /// middle of a stair their ghosts.
  CROWDTIDE_INLINE void store_state(const AgentState& self, const RouteFollower<N>& follower,
                                    const Decision& decision, Vec2<N> stride) const {
    const Place<N> next = self.place + stride;
    const Vec2<N> velocity = stride * (1.0f / static_cast<float>(world_.time_step));
    RouteState<N> route_state = follower.advanced(batch_.active, world_.counters->tick);
    route_state.load = decision.contact.depth * behaviour_.body.stiffness;

    const AgentArrays& current = world_.current;
    scatter(current.motion, batch_.slot, {next.x, next.y, velocity.x, velocity.y}, batch_.active);
    scatter(current.body, batch_.slot, self.body, batch_.active);
    scatter(current.preferred_velocity, batch_.slot, self.preferred_velocity, batch_.active);
    scatter(current.route_state, batch_.slot, route_state, batch_.active);
    count_exits(batch_.active & follower.leaves(), route_state.id, next, follower.exit());

    const SurfaceFlags<N> flags = follower.surface_flags();
    for_each_lane(batch_.active & route_state.is_person() & flags.has(SurfaceFlags<N>::mirrored_flag),
                  [&](int lane) {
                    mirror(batch_.slot[lane], world_.surfaces.placements[flags.surface()[lane]],
                           flags.has(SurfaceFlags<N>::foreign_flag)[lane]);
                  });
  }

  /// Shows a policy the neighbours within `range` metres, for `PolicyDispatch`.
  template <class Policy>
  CROWDTIDE_INLINE void show_neighbours(Policy& policy, float range, const AgentState& self,
                                        const RouteFollower<N>& follower, Passing<N> passing) const {
    meet_neighbours(self.place, passing, [&](Neighbour<N> other, const Interaction<N>& /*interaction*/) {
      if constexpr (requires { Policy::ranks_by_field; }) {
        const Place<N> there = self.place + other.offset;
        const Real<N> lead = follower.lead_of(RouteLattice::cell(world_.site.grid.tile(there), there));
        other.has_right_of_way = (lead > 0.0f) | ((lead == 0.0f) & other.has_right_of_way);
      }
      other.exists &= other.distance < range;
      policy.meet(other);
    });
  }

  /// Calls `meet(neighbour, interaction)` for each neighbour that the search found, nearest first.
  template <class Meet>
  CROWDTIDE_INLINE void meet_neighbours(Place<N> place, Passing<N>& passing, Meet meet) const {
    for (int k = 0; k < behaviour_.search.count; ++k) {
      const Mask<N> exists = scratch_[k] != nobody;
      if (!any(exists)) {
        break;
      }
      const Int<N> slot = select(exists, scratch_[k], batch_.slot);
      const auto [motion, body] = gather(world_.sorted.motion, world_.sorted.body, slot);
      const Vec2<N> offset = apart(exists, motion.place() - place, slot - batch_.slot);
      const Interaction<N> interaction = passing.meet(exists, body, offset, batch_.slot < slot);
      meet({exists, offset, length(offset), motion.velocity(), interaction.spacing,
            interaction.avoidance_weight, interaction.yields},
           interaction);
    }
  }

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> noise(Int<N> id) const {
    const Int<N> step = world_.counters->step;
    return {draw(world_.routes.seed + 1, id, step) - 0.5f, draw(world_.routes.seed + 2, id, step) - 0.5f};
  }

  /// Gives two agents on the same spot a tiny offset. Its direction is drawn for the pair, and opposite for
  /// each.
  static CROWDTIDE_INLINE Vec2<N> apart(Mask<N> exists, Vec2<N> offset, Int<N> slot_difference) {
    const Mask<N> coincident = exists & (length_squared(offset) == 0.0f);
    if (!any(coincident)) {
      return offset;
    }
    const Int<N> pair = max(slot_difference, -slot_difference);
    const Vec2<N> direction = unit(Vec2<N>{draw<N>(1, pair, 0) - 0.5f, draw<N>(1, pair, 1) - 0.5f});
    return select(coincident, direction * select(slot_difference > 0, Real<N>(1e-4f), -1e-4f), offset);
  }

  CROWDTIDE_INLINE void count_exits(Mask<N> leaves, Int<N> id, Place<N> place, Int<N> exit) const {
    Counters& counters = *world_.counters;
    for_each_lane(leaves, [&](int lane) {
      atomic_add(&world_.exit_counts[exit[lane]], std::int64_t{1});
      atomic_add(&counters.leaving, 1);
      const float trace = draw<1>(counters.step, id[lane] ^ place.x[lane], place.y[lane]).value;
      atomic_add(&counters.exit_checksum, static_cast<std::int64_t>(trace * 0x1p24f));
    });
  }

  /// Gives an agent on a stair a ghost on the other sheet. Past the middle, the agent and its ghost swap
  /// sheets.
  CROWDTIDE_INLINE void mirror(std::int32_t slot, const SurfacePlacement& stair, bool changes_sheet) const {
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
