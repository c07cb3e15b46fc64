#pragma once

#include <type_traits>

#include "model/world.h"

// The two ways to call a steering policy: `OrcaOnly`, a fast path, and `PolicyDispatch`, which runs any
// policy.

namespace crowdtide::kernels {

/// The batch of agents being steered, and the tables that their policies are looked up in.
template <int N>
struct SteeringContext {
  const World& world;
  const Behaviour& behaviour;
  Mask<N> active;
  const RouteState<N>& route_state;
};

/// Passes the nearby walls to a policy, as `WallSpan`s if it accepts them and otherwise as `WallContact`s.
template <int N, class Chosen>
CROWDTIDE_INLINE void show_walls(Chosen& policy, const SteeringAgent<N>& agent, const NearWalls<N>& near,
                                 const WallView<N>& walls) {
  if constexpr (requires(WallSpan<N> span) { policy.meet(span); }) {
    const Real<N> reach = agent.radius + agent.top_speed * wall_horizon;
    if (any(near.contacts[0].distance < reach)) {
      walls.for_each_span(reach, [&](const WallSpan<N>& wall) { policy.meet(wall); });
    }
  } else {
    CROWDTIDE_UNROLL
    for (const WallContact<N>& wall : near.contacts) {
      if (any(wall.exists())) {
        policy.meet(wall);
      }
    }
  }
}

/// The fast path for a world in which every agent uses ORCA. It receives the walls and neighbours in the
/// step's first pass over them, and needs no second one.
template <int N>
class OrcaOnly : public Orca<N> {
 public:
  CROWDTIDE_INLINE OrcaOnly(const SteeringContext<N>& context, const SteeringAgent<N>& agent,
                            Scratch<N> scratch)
      : Orca<N>(context.world.configs[context.behaviour.config].params.orca, agent, scratch) {}

  template <class Show>
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> acceleration(Vec2<N> preferred, const Show& /*show*/) const {
    return Orca<N>::acceleration(preferred);
  }
};

/// Runs any policy, or two during a transition. It makes a separate pass over the walls and neighbours for
/// each policy that it needs, so the rest of the step is compiled only once for all policies.
template <int N>
class PolicyDispatch {
 public:
  static CROWDTIDE_INLINE constexpr int scratch_words(int neighbours) {
    return most_policy_words(neighbours);
  }

  CROWDTIDE_INLINE PolicyDispatch(const SteeringContext<N>& context, const SteeringAgent<N>& agent,
                                  Scratch<N> scratch)
      : context_(context), agent_(agent), scratch_(scratch) {}

  template <class Anything>
  CROWDTIDE_INLINE void meet(const Anything& /*wall or neighbour*/) const {}

  /// `show(policy, range)` must pass the policy the walls, and the neighbours within `range` metres.
  template <class Show>
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> acceleration(Vec2<N> preferred, const Show& show) const {
    const Adaptation& adaptation = context_.world.adaptation;
    const std::int32_t step = context_.world.counters->step;
    ConfigPair<N> configs{context_.behaviour.config, context_.behaviour.config};
    if (context_.behaviour.adaptive) {
      configs = adaptation.configs_of(context_.route_state.id);
    }
    if (adaptation.states != nullptr) {
      remember(preferred);
    }
    const Mask<N> changing = adaptation.in_transition(step)
                                 ? context_.active & (configs.fresh != configs.former)
                                 : Mask<N>::none();

    Vec2<N> fresh = Vec2<N>::zero();
    Vec2<N> former = Vec2<N>::zero();
    Mask<N> lacks_fresh = context_.active;
    Mask<N> lacks_former = changing;
    while (any(lacks_fresh | lacks_former)) {
      const std::int32_t next =
          any(lacks_fresh) ? first_of(lacks_fresh, configs.fresh) : first_of(lacks_former, configs.former);
      const Vec2<N> answer = ask(context_.world.configs[next], preferred, show);
      fresh = select(configs.fresh == next, answer, fresh);
      former = select(configs.former == next, answer, former);
      lacks_fresh &= configs.fresh != next;
      lacks_former &= configs.former != next;
    }
    if (!any(changing)) {
      return fresh;
    }
    const BodyParams& body = context_.behaviour.body;
    const Vec2<N> blended =
        adaptation.blend(next_velocity(agent_, fresh, body), next_velocity(agent_, former, body),
                         agent_.velocity, adaptation.template weight<N>(step));
    return select(changing, (blended - agent_.velocity) * (1.0f / agent_.time_step), fresh);
  }

 private:
  template <class Show>
  [[nodiscard]] CROWDTIDE_INLINE Vec2<N> ask(const PolicyConfig& config, Vec2<N> preferred,
                                             const Show& show) const {
    return with_policy(config, agent_, scratch_, [&](auto policy) {
      // ORCA slides along a wall by itself. A policy that only brakes for a wall could stop there for good.
      Vec2<N> aim = preferred;
      if constexpr (!std::is_same_v<decltype(policy), Orca<N>>) {
        aim = preferred - agent_.touched_wall * min(dot(preferred, agent_.touched_wall), 0.0f);
      }
      if constexpr (requires { policy.aim(Vec2<N>::zero()); }) {
        policy.aim(aim);
      }
      show(policy, config.range);
      return policy.acceleration(aim);
    });
  }

  /// Adds the last step to each agent's `AdaptiveState`. The cost is the relative deviation from the
  /// preferred velocity, plus 1 for contact.
  CROWDTIDE_INLINE void remember(Vec2<N> preferred) const {
    constexpr float forgetting = 0.5f;  // Per second.
    const Adaptation& adaptation = context_.world.adaptation;
    const AdaptiveState<N> state = gather(adaptation.states, context_.route_state.id);
    const bool starts_afresh =
        adaptation.phase(context_.world.counters->step) == adaptation.period - adaptation.memory;
    const Vec2<N> travel = (starts_afresh ? Vec2<N>::zero() : Vec2<N>{state.travel_x, state.travel_y}) +
                           agent_.velocity * agent_.time_step;
    const Real<N> trouble = length(agent_.velocity - preferred) / max(length(preferred), 0.1f) +
                            select(context_.route_state.load > 0.0f, Real<N>(1.0f), 0.0f);
    // The lower bound keeps the mean from decaying into slow denormal numbers.
    const Real<N> mean_cost =
        max(state.mean_cost + (trouble - state.mean_cost) * (forgetting * agent_.time_step), 1e-6f);
    scatter(adaptation.states, context_.route_state.id, {state.choices, travel.x, travel.y, mean_cost},
            context_.active);
  }

  SteeringContext<N> context_;
  const SteeringAgent<N>& agent_;
  Scratch<N> scratch_;
};

}  // namespace crowdtide::kernels
