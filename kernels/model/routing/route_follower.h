#pragma once

#include "model/routing/field_reading.h"
#include "model/routing/legs.h"
#include "model/routing/progress.h"
#include "model/space/surfaces.h"
#include "model/space/walls.h"

// Global navigation: where each agent's route tells it to go next.

namespace crowdtide::kernels {

/// Turns a uniform draw into a triangular one that peaks at `peak`, unless that is negative.
template <int N>
CROWDTIDE_INLINE Real<N> triangular(Real<N> uniform, Real<N> peak) {
  const Mask<N> before = uniform < peak;
  const Real<N> root = sqrt(select(before, uniform * peak, (1.0f - uniform) * (1.0f - peak)));
  return select(peak < 0.0f, uniform, select(before, root, 1.0f - root));
}

/// Returns the displacement that would put the agent `reach` metres clear of the nearby walls.
template <int N>
CROWDTIDE_INLINE Vec2<N> way_out(const NearWalls<N>& walls, float reach) {
  Vec2<N> outwards = Vec2<N>::zero();
  CROWDTIDE_UNROLL
  for (const WallContact<N>& wall : walls.contacts) {
    outwards += wall.normal * max(reach - wall.distance, 0.0f);
  }
  return outwards;
}

/// The floor field's node for someone at `place`.
template <int N>
CROWDTIDE_INLINE Int<N> route_node(const Grid& grid, Place<N> place, const NearWalls<N>& walls) {
  // 0.18 m is half a lattice cell's diagonal. Closer than that to a thin wall, the nearest node could be
  // behind it.
  const Place<N> probe = place + way_out(walls, 0.18f);
  return RouteLattice::cell(grid.tile(probe), probe);
}

/// What an agent's route asks of it in this step.
template <int N>
struct Intent {
  Vec2<N> heading;  ///< A unit vector, or zero.
  Real<N> speed;    ///< The speed on an empty floor, in m/s.
  Mask<N> stands;   ///< Waits where it is.
  /// The heading that others see. Someone who waits at a waypoint's line still faces it, so that those who
  /// come later queue behind them.
  Vec2<N> facing;
};

/// Turns the routes and floor fields of a batch of agents into headings, and advances them from leg to leg.
template <int N>
class RouteFollower {
 public:
  struct AgentState {
    Place<N> place;
    RouteState<N> route_state;
    Leg<N> leg;
    Body<N> body;
    PreferredVelocity<N> preferred_velocity;
  };

  CROWDTIDE_INLINE RouteFollower(const Routes& routes, const Surfaces& surfaces, const AgentState& self,
                                 const NearWalls<N>& walls, Int<N> node)
      : routes_(routes),
        surfaces_(surfaces),
        self_(self),
        walls_(walls),
        field_node_{gather(routes.floor_fields, self.leg.field + node)},
        surface_flags_(surfaces.at(node)),
        steered_(self.route_state.id == routes.controlled_agent->id),
        waiting_(self.leg.is(LegKind::wait)),
        walking_((self.preferred_velocity.free_speed > 0.0f) & !(steered_ | waiting_)) {}

  [[nodiscard]] CROWDTIDE_INLINE SurfaceFlags<N> surface_flags() const { return surface_flags_; }
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> leaves() const { return arrived() & self_.leg.is(LegKind::leave); }
  /// The exit's number. It is valid only in lanes where `leaves()` holds.
  [[nodiscard]] CROWDTIDE_INLINE Int<N> exit() const { return field_node_.bearing(); }

  /// `swing` is how readily a slowed crowd leaves the shortest path to fill a bend.
  [[nodiscard]] CROWDTIDE_INLINE Intent<N> intent(const Grid& grid, Real<N> swing) const {
    const Vec2<N> onwards = unit(follow(grid, swing));
    // A node at the target has no direction, so the agent keeps its old heading for this one step.
    Vec2<N> heading = select(walking_, select(arrived(), self_.body.heading(), onwards), Vec2<N>::zero());
    Real<N> speed = self_.preferred_velocity.free_speed;
    Mask<N> at_line = Mask<N>::none();
    if (any(waiting_)) {
      const LegTarget<N> target = gather(routes_.targets, self_.route_state.leg);
      at_line = waiting_ & !steered_ & (target.spot_count == 0);
      heading = select(waiting_, towards_own_spot(target, onwards), heading);
    }
    const Mask<N> roaming = walking_ & (self_.leg.kind >= static_cast<int>(LegKind::drift));
    if (any(roaming)) {
      roam(roaming, heading, speed);
    }
    if (any(steered_)) {
      const Vec2<N> wish{routes_.controlled_agent->wish.x.value, routes_.controlled_agent->wish.y.value};
      heading = select(steered_, unit(wish), heading);
      speed = select(steered_, speed * length(wish), speed);
    }
    if (surfaces_.surface_flags != nullptr) {
      speed *= surfaces_.speed_share(surface_flags_.surface(), heading, self_.leg.mean_speed);
    }
    return {heading, speed, (waiting_ | roaming) & !steered_ & (length_squared(heading) == 0.0f),
            select(at_line, self_.body.heading(), heading)};
  }

  /// Returns how many metres nearer to the target `node` is than the agent's own node. It is valid below 16
  /// m.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> lead_of(Int<N> node) const {
    const FloorFieldNode<N> other{gather(routes_.floor_fields, self_.leg.field + node)};
    return to_real(FloorFieldNode<N>::difference(field_node_.distance(), other.distance())) *
           FloorFieldNode<N>::distance_unit;
  }

  /// Returns the route state with its leg and progress mark updated for the step that begins at `tick`.
  [[nodiscard]] CROWDTIDE_INLINE RouteState<N> advanced(Mask<N> active, std::int32_t tick) const {
    RouteState<N> route_state = self_.route_state;
    const Mask<N> can_stall =
        walking_ & field_node_.is(WayState::open) & !surface_flags_.has(SurfaceFlags<N>::queue_flag);
    const Mask<N> rested = waiting_ & (route_state.mark <= tick);
    const Int<N> mark =
        ProgressMark<N>{route_state.mark}.updated(tick, field_node_.distance(), can_stall).word;
    route_state.mark = select(waiting_ & !rested, route_state.mark, mark);
    route_state.leg =
        select(leaves(), departed, select(arrived() | rested, route_state.leg + 1, route_state.leg));
    for_each_lane(active & arrived() & !leaves(), [&](int lane) {
      if (const std::int32_t dwell_time = routes_.targets[route_state.leg[lane]].dwell_time.value;
          dwell_time >= 0) {
        const std::int32_t end = routes_.dwell_times[dwell_time].end(
            tick, draw<1>(routes_.seed, route_state.id[lane], ~route_state.leg[lane]));
        route_state.mark = select(lane_numbers<N>() == lane, end, route_state.mark);
      }
    });
    return route_state;
  }

 private:
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> arrived() const {
    return walking_ & field_node_.is(WayState::arrived);
  }
  [[nodiscard]] CROWDTIDE_INLINE Real<N> own_draw() const {
    return draw(routes_.seed, self_.route_state.id, self_.route_state.leg);
  }

  /// Follows the floor field, or makes straight for the agent's own point on a waypoint once it is in sight.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> follow(const Grid& grid, Real<N> swing) const {
    // People swing wide when a crowd slows them but still moves. Those who are held up make for the way
    // itself.
    const Real<N> crowding =
        self_.preferred_velocity.slowdown() * square(1.0f - self_.body.mood().impatience);
    const Real<N> turn =
        field_node_.swing() * swing * crowding * leeway(walls_.contacts[0], self_.body.radius);
    Vec2<N> direction = in_frame(
        field_direction(grid, routes_.floor_fields, self_.leg.field, self_.place, field_node_, walls_),
        {1.0f, turn});

    if (any(field_node_.sight() != 0)) {
      const Real<N> share = triangular(own_draw(), gather(routes_.targets, self_.route_state.leg).peak);
      const Int<N> piece = truncate(share * static_cast<float>(FloorFieldNode<N>::pieces));
      // The float 2^piece, built from its exponent.
      const Int<N> piece_bit = truncate(reinterpret<float>((piece + 127) << 23));
      const Line<N> line = gather(routes_.lines, self_.route_state.leg);
      const Vec2<N> own_point = (line.from() - self_.place) + (line.to() - line.from()) * share;
      direction = select((field_node_.sight() & piece_bit) != 0, own_point, direction);
    }
    // The field does not reach into nooks that are narrower than a body, so back out of them.
    const Mask<N> lost = field_node_.is(WayState::none);
    return any(lost) ? select(lost, way_out(walls_, 0.3f), direction) : direction;
  }

  /// Sets the heading and speed of drifting and led agents, which follow no floor field.
  CROWDTIDE_INLINE void roam(Mask<N> roaming, Vec2<N>& heading, Real<N>& speed) const {
    const Mask<N> led = roaming & self_.leg.is(LegKind::led);
    const Line<N> line = gather(routes_.lines, self_.route_state.leg);
    const Vec2<N> way = unit(line.to() - line.from());
    const Vec2<N> own_way = direction_at(draw(routes_.seed + 3, self_.route_state.id, Int<N>(0)));
    heading = select(roaming, select(length_squared(way) > 0.0f, way, own_way), heading);
    if (any(led)) {
      const GuidedVelocity<N> record =
          gather(routes_.guided_velocities, select(led, self_.route_state.id - routes_.first_led, 0));
      const Vec2<N> wish{record.x, record.y};
      // Compensate for the density filter, so that a member keeps to its schedule as far as its free speed
      // allows.
      const Real<N> needed =
          length(wish) /
          max(length(Vec2<N>{self_.preferred_velocity.along, self_.preferred_velocity.across}), 0.1f);
      heading = select(led, unit(wish), heading);
      speed = select(led & (needed > 0.0f), min(speed, needed), speed);
    }
  }

  /// Returns the heading in a holding area. Each agent walks to its own spot, and returns if it is pushed
  /// out.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> towards_own_spot(const LegTarget<N>& target,
                                                          Vec2<N> way_back) const {
    constexpr float near_enough = 0.4f;  // Metres.
    const Int<N> spot = target.first_spot + truncate(own_draw() * to_real(target.spot_count));
    const Vec2<N> offset = gather(routes_.spots, spot).from() - self_.place;
    const Vec2<N> heading = select(field_node_.is(WayState::arrived), unit(offset), way_back);
    return select((target.spot_count > 0) & (length(offset) > near_enough), heading, Vec2<N>::zero());
  }

  const Routes& routes_;
  const Surfaces& surfaces_;
  const AgentState& self_;
  const NearWalls<N>& walls_;
  FloorFieldNode<N> field_node_;
  SurfaceFlags<N> surface_flags_;
  Mask<N> steered_, waiting_, walking_;
};

}  // namespace crowdtide::kernels
