#pragma once

#include "model/behaviour/mood.h"
#include "model/space/grid.h"

namespace crowdtide::kernels {

// An agent's state is four 16-byte records, each in its own array. Fields are grouped by the stages that read
// them.

/// Read for every candidate of a neighbour search.
template <int N>
struct Motion {
  Int<N> x, y;
  Real<N> velocity_x, velocity_y;  ///< m/s.

  [[nodiscard]] CROWDTIDE_INLINE Place<N> place() const { return {x, y}; }
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> velocity() const { return {velocity_x, velocity_y}; }
};

/// The rest of the state that an agent's neighbours can see.
template <int N>
struct Body {
  Real<N> radius;                ///< Metres.
  Real<N> heading_x, heading_y;  ///< Unit vector along the route, or zero.
  Int<N> packed_mood;

  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> heading() const { return {heading_x, heading_y}; }
  [[nodiscard]] CROWDTIDE_INLINE Mood<N> mood() const { return Mood<N>::unpack(packed_mood); }
};

template <int N>
struct PreferredVelocity {
  /// The density filter's latest output, as shares of the free speed along the heading and to its left.
  Real<N> along, across;
  Real<N> free_speed;  ///< m/s.
  Real<N> reach;       ///< Metres within which the next search should find enough neighbours. Only a hint.

  /// One minus the squared share of the free speed: 0 on an empty floor and 1 at a standstill.
  [[nodiscard]] CROWDTIDE_INLINE Real<N> slowdown() const { return 1.0f - square(along) - square(across); }
};

/// The value of `RouteState::leg` for an agent that has left. The next sort drops it.
constexpr std::int32_t departed = -1;
/// The value of `RouteState::leg` for a ghost: a copy of an agent, lasting one step, on the other sheet of a
/// stair or in the rim of a torus. See space/surfaces.h and space/torus.h.
constexpr std::int32_t ghost = -2;

template <int N>
struct RouteState {
  Int<N> id;   ///< Permanent, unlike the slot, which changes with every step.
  Int<N> leg;  ///< Index into the table of legs, `departed` or `ghost`.
  /// The last progress made (see routing/progress.h) or, during a wait, the tick at which it ends.
  Int<N> mark;
  Real<N> load;  ///< Sum of the contact forces from other people, newtons.

  [[nodiscard]] CROWDTIDE_INLINE Mask<N> is_person() const { return leg >= 0; }
};

struct AgentArrays {
  Motion<1>* motion = nullptr;
  Body<1>* body = nullptr;
  PreferredVelocity<1>* preferred_velocity = nullptr;
  RouteState<1>* route_state = nullptr;

  /// Calls `visit(name, member)` for each array. The sort, the host's copies and checkpoints go by this list.
  /// The names are those of the parts of a checkpoint, so they are part of the run file's format.
  template <class Visit>
  static CROWDTIDE_INLINE void for_each_column(Visit visit) {
    visit("motion", &AgentArrays::motion);
    visit("stance", &AgentArrays::body);
    visit("pace", &AgentArrays::preferred_velocity);
    visit("trip", &AgentArrays::route_state);
  }

  template <int Count>
  CROWDTIDE_INLINE void prefetch(std::int32_t first) const {
    for_each_column([&](const char* /*name*/, auto column)
                        CROWDTIDE_IN_PLACE { kernels::prefetch<Count>(this->*column, first); });
  }
};

/// The agents that one call of a stage works on. Idle lanes repeat a slot in use, so they may be read.
template <int N>
struct Batch {
  Int<N> slot;
  Mask<N> active;
};

}  // namespace crowdtide::kernels
