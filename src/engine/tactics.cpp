#include "engine/tactics.h"

#include <algorithm>

namespace crowdtide {

CompiledTactic compile_tactic(const TacticSettings& tactic, const BodySettings& body, double time_step) {
  using kernels::Policy;
  const std::vector<std::string_view> names = steering_names();
  CompiledTactic compiled;
  compiled.tactic.policy = static_cast<Policy>(std::ranges::find(names, tactic.steering) - names.begin());
  kernels::PolicyParams& params = compiled.tactic.params;
  const PolicySettings& all = tactic.settings;

  const auto real = [](double value) { return static_cast<float>(value); };
  const auto lasting = [&](double seconds) { return real(std::max(seconds, time_step)); };
  const auto chosen = [&](const auto& settings) -> const auto& {
    compiled.search = {settings.neighbours, real(settings.range)};
    return settings;
  };
  switch (compiled.tactic.policy) {
    case Policy::orca: {
      const auto& own = chosen(all.orca);
      params.orca = {lasting(own.time_horizon), lasting(own.wall_time_horizon)};
      break;
    }
    case Policy::social_force: {
      const auto& own = chosen(all.social_force);
      params.social_force = {lasting(own.relaxation_time), real(own.strength),      real(own.falloff),
                             real(own.anticipation),       real(own.wall_strength), real(own.wall_falloff)};
      break;
    }
    case Policy::hard_discs:
      // They mind only those whom they might touch.
      compiled.search = {10, 1.25f};
      break;
    case Policy::helbing_2000: {
      const auto& own = chosen(all.helbing_2000);
      params.helbing_2000 = {lasting(own.relaxation_time), real(own.strength / body.mass), real(own.falloff),
                             real(own.stiffness / body.mass), real(own.friction / body.mass)};
      break;
    }
    case Policy::power_law: {
      const auto& own = chosen(all.power_law);
      params.power_law = {lasting(own.relaxation_time), real(own.strength), real(own.time_horizon)};
      break;
    }
    case Policy::ttca_dca: {
      const auto& own = chosen(all.ttca_dca);
      params.ttca_dca = {real(own.gain), real(own.time_deviation), real(own.distance_deviation),
                         real(own.angle_deviation), real(own.speed_deviation)};
      break;
    }
    case Policy::moussaid: {
      const auto& own = chosen(all.moussaid);
      params.moussaid = {lasting(own.relaxation_time), real(own.sight)};
      break;
    }
    case Policy::pledestrians: {
      const auto& own = chosen(all.pledestrians);
      params.pledestrians = {lasting(own.relaxation_time), real(own.least_time), real(own.time_horizon)};
      break;
    }
    case Policy::rvo: {
      const auto& own = chosen(all.rvo);
      params.rvo = {lasting(own.relaxation_time), real(own.caution), own.samples,
                    real(body.max_acceleration)};
      break;
    }
    case Policy::karamouzas: {
      const auto& own = chosen(all.karamouzas);
      params.karamouzas = {lasting(own.relaxation_time), real(own.turning),   real(own.speeding),
                           real(own.deviation),          real(own.collision), real(own.time_horizon)};
      break;
    }
    case Policy::paris: {
      const auto& own = chosen(all.paris);
      params.paris = {lasting(own.relaxation_time), real(own.caution), real(own.time_horizon)};
      break;
    }
  }
  return compiled;
}

}  // namespace crowdtide
