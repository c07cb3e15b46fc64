#pragma once

#include "model/legs.h"
#include "model/progress.h"
#include "model/surfaces.h"
#include "model/walls.h"

namespace crowdtide::kernels {

/// Turns a uniform draw into a triangular one that peaks at `peak`, unless that is negative.
template <int N>
CROWDTIDE_INLINE Real<N> favour(Real<N> uniform, Real<N> peak) {
  const Mask<N> before = uniform < peak;
  const Real<N> root = sqrt(select(before, uniform * peak, (1.0f - uniform) * (1.0f - peak)));
  return select(peak < 0.0f, uniform, select(before, root, 1.0f - root));
}

/// The way out from the walls that are nearer than `reach` metres, as long as is needed to clear them.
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
  // Half a node's diagonal. Any nearer to a thin wall, the nearest node could lie beyond it.
  const Place<N> probe = place + way_out(walls, 0.18f);
  return RouteLattice::cell(grid.tile(probe), probe);
}

/// What an agent wants now.
template <int N>
struct Intent {
  Vec2<N> heading;      ///< A unit vector, or zero.
  Real<N> speed;        ///< m/s, with nobody about.
  Mask<N> wants_on;     ///< Has an open way, and gets impatient if held up.
  Mask<N> keeps_place;  ///< Waits their turn behind those in front.
  Mask<N> stands;       ///< Waits where they are.
};

/// Reads a batch of agents' routes at their places.
template <int N>
class Wayfinder {
 public:
  struct Traveller {
    Place<N> place;
    Trip<N> trip;
    Leg<N> leg;
    Stance<N> stance;
    Pace<N> pace;
  };

  CROWDTIDE_INLINE Wayfinder(const Routes& routes, const Surfaces& surfaces, const Traveller& self,
                             const NearWalls<N>& walls, Int<N> node)
      : routes_(routes),
        surfaces_(surfaces),
        self_(self),
        walls_(walls),
        signpost_{gather(routes.signposts, self.leg.field + node)},
        paving_(surfaces.at(node)),
        steered_(self.trip.id == routes.puppet->id),
        waiting_(self.leg.is(LegKind::wait)),
        walking_((self.pace.free_speed > 0.0f) & !(steered_ | waiting_)) {}

  [[nodiscard]] CROWDTIDE_INLINE Paving<N> paving() const { return paving_; }
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> leaves() const { return arrived() & self_.leg.is(LegKind::leave); }
  /// For those who leave.
  [[nodiscard]] CROWDTIDE_INLINE Int<N> exit() const { return signpost_.bearing(); }

  [[nodiscard]] CROWDTIDE_INLINE Intent<N> intent() const {
    const Vec2<N> onwards = unit(along_passage(follow()));
    // A node at the target points nowhere, so the old heading serves for this one step.
    Vec2<N> heading = select(walking_, select(arrived(), self_.stance.heading(), onwards), Vec2<N>::zero());
    Real<N> speed = self_.pace.free_speed;
    if (any(waiting_)) {
      heading = select(waiting_, towards_own_spot(onwards), heading);
    }
    const Mask<N> roaming = walking_ & (self_.leg.kind >= static_cast<int>(LegKind::drift));
    if (any(roaming)) {
      roam(roaming, heading, speed);
    }
    if (any(steered_)) {
      const Vec2<N> wish{routes_.puppet->wish.x.value, routes_.puppet->wish.y.value};
      heading = select(steered_, unit(wish), heading);
      speed = select(steered_, speed * length(wish), speed);
    }
    if (surfaces_.paving != nullptr) {
      speed *= surfaces_.speed_share(paving_.surface(), heading, self_.leg.mean_speed);
    }
    const Mask<N> held = waiting_ | signpost_.is(Passage::shut) | paving_.has(Paving<N>::queue_flag);
    return {heading, speed, (walking_ & signpost_.is(Passage::open)) | roaming, held & !steered_,
            (waiting_ | roaming) & !steered_ & (length_squared(heading) == 0.0f)};
  }

  /// Metres by which a node is nearer to the target than the agent's own, if that is under 16.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> lead_of(Int<N> node) const {
    const Signpost<N> other{gather(routes_.signposts, self_.leg.field + node)};
    return to_real(Signpost<N>::difference(signpost_.distance(), other.distance())) *
           Signpost<N>::distance_unit;
  }

  /// The trip with its leg and its mark as they are after the step that begins at `tick`.
  [[nodiscard]] CROWDTIDE_INLINE Trip<N> advanced(Mask<N> active, std::int32_t tick) const {
    Trip<N> trip = self_.trip;
    const Mask<N> can_stall = walking_ & signpost_.is(Passage::open) & !paving_.has(Paving<N>::queue_flag);
    const Mask<N> rested = waiting_ & (trip.mark <= tick);
    const Int<N> mark = ProgressMark<N>{trip.mark}.updated(tick, signpost_.distance(), can_stall).word;
    trip.mark = select(waiting_ & !rested, trip.mark, mark);
    trip.leg = select(leaves(), departed, select(arrived() | rested, trip.leg + 1, trip.leg));
    for_each_lane(active & arrived() & !leaves(), [&](int lane) {
      if (const std::int32_t stay = routes_.aims[trip.leg[lane]].stay.value; stay >= 0) {
        const std::int32_t end =
            routes_.stays[stay].end(tick, draw<1>(routes_.seed, trip.id[lane], ~trip.leg[lane]));
        trip.mark = select(lane_numbers<N>() == lane, end, trip.mark);
      }
    });
    return trip;
  }

 private:
  [[nodiscard]] CROWDTIDE_INLINE Mask<N> arrived() const { return walking_ & signpost_.is(Passage::arrived); }
  [[nodiscard]] CROWDTIDE_INLINE Real<N> own_draw() const {
    return draw(routes_.seed, self_.trip.id, self_.trip.leg);
  }

  /// Follows the floor field, or makes straight for the agent's own point on a waypoint once it is in sight.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> follow() const {
    // The full swing comes once the density filter has taken a third off their speed. It is fitted to how
    // measured crowds fill a corner and the middle of a wide door.
    const Real<N> crowding = 1.7f * saturate(1.8f * self_.pace.hindrance());
    // Right beside a wall, the field's own direction is what gets a body round the corner.
    const Real<N> leeway = saturate((walls_.contacts[0].distance - 0.25f) * 3.0f);
    Vec2<N> direction = in_frame(signpost_.direction(), {1.0f, signpost_.swing() * crowding * leeway});

    if (any(signpost_.sight() != 0)) {
      const Real<N> share = favour(own_draw(), gather(routes_.aims, self_.trip.leg).peak);
      const Int<N> piece = truncate(share * static_cast<float>(Signpost<N>::pieces));
      // The float 2^piece, built from its exponent.
      const Int<N> piece_bit = truncate(reinterpret<float>((piece + 127) << 23));
      const Line<N> line = gather(routes_.lines, self_.trip.leg);
      const Vec2<N> own_point = (line.from() - self_.place) + (line.to() - line.from()) * share;
      direction = select((signpost_.sight() & piece_bit) != 0, own_point, direction);
    }
    // The field does not reach into nooks that are narrower than a body, so back out of them.
    const Mask<N> lost = signpost_.is(Passage::none);
    return any(lost) ? select(lost, way_out(walls_, 0.3f), direction) : direction;
  }

  /// The heading and speed of those who follow no floor field.
  CROWDTIDE_INLINE void roam(Mask<N> roaming, Vec2<N>& heading, Real<N>& speed) const {
    const Mask<N> led = roaming & self_.leg.is(LegKind::led);
    const Line<N> line = gather(routes_.lines, self_.trip.leg);
    const Vec2<N> way = unit(line.to() - line.from());
    const Vec2<N> own_way = direction_at(draw(routes_.seed + 3, self_.trip.id, Int<N>(0)));
    heading = select(roaming, select(length_squared(way) > 0.0f, way, own_way), heading);
    if (any(led)) {
      const Wish<N> record = gather(routes_.wishes, select(led, self_.trip.id - routes_.first_led, 0));
      const Vec2<N> wish{record.x, record.y};
      // They keep to their schedule for as long as the density filter leaves them the speed to do so.
      const Real<N> needed = length(wish) / max(length(Vec2<N>{self_.pace.along, self_.pace.across}), 0.1f);
      heading = select(led, unit(wish), heading);
      speed = select(led & (needed > 0.0f), min(speed, needed), speed);
    }
  }

  /// Between two close walls the lattice is too coarse to tell their direction, so they tell it themselves.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> along_passage(Vec2<N> direction) const {
    const WallContact<N>& near = walls_.contacts[0];
    const WallContact<N>& far = walls_.contacts[1];
    const Mask<N> hemmed_in =
        (near.distance + far.distance < 0.65f) & (dot(near.normal, far.normal) < -0.99f);
    return any(hemmed_in)
               ? select(hemmed_in, direction - near.normal * (0.9f * dot(direction, near.normal)), direction)
               : direction;
  }

  /// In a holding area people move in to a spot of their own, and come back if they are pushed out.
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> towards_own_spot(Vec2<N> way_back) const {
    constexpr float near_enough = 0.4f;  // Metres.
    const Aim<N> aim = gather(routes_.aims, self_.trip.leg);
    const Int<N> spot = aim.first_spot + truncate(own_draw() * to_real(aim.spot_count));
    const Vec2<N> offset = gather(routes_.spots, spot).from() - self_.place;
    const Vec2<N> heading = select(signpost_.is(Passage::arrived), unit(offset), way_back);
    return select((aim.spot_count > 0) & (length(offset) > near_enough), heading, Vec2<N>::zero());
  }

  const Routes& routes_;
  const Surfaces& surfaces_;
  const Traveller& self_;
  const NearWalls<N>& walls_;
  Signpost<N> signpost_;
  Paving<N> paving_;
  Mask<N> steered_, waiting_, walking_;
};

}  // namespace crowdtide::kernels
