#include "engine/tables/behaviour.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/host/timetable.h"
#include "scene/format/limits.h"
#include "scene/format/policy_keys.h"

namespace crowdtide {
namespace {

float single(double value) {
  return static_cast<float>(value);
}

kernels::DenseSenseParams densesense_params(const ModelSettings& model) {
  const DenseSenseSettings& settings = model.densesense;
  kernels::DenseSenseParams params;
  params.angles = settings.angles;
  const int each_side = settings.angles / 2;
  // Ties go to the earlier direction, so the customary side comes first.
  const double customary = model.passing.keep_right < 0 ? 1.0 : -1.0;
  for (int index = 1; index < settings.angles; ++index) {
    const int rank = (index + 1) / 2;
    const double degrees = (index % 2 == 1 ? customary : -customary) * settings.arc * rank / each_side;
    const double angle = degrees * std::numbers::pi / 180;
    params.turns[index] = {single(std::cos(angle)), single(std::sin(angle))};
  }
  params.speed = {static_cast<kernels::SpeedLaw>(settings.speed_law.index),
                  single(settings.stride_factor / (settings.width * (1 + settings.stride_buffer))),
                  single(settings.capacity), single(settings.jam_flow), single(settings.jam_density)};
  if (params.speed.law == kernels::SpeedLaw::fitted) {
    // Measured crowds react to a much shorter stretch than the paper's kernel covers.
    params.kernel = {
        {0.0f, 0.0f, single(settings.near_weight), 1.0f, single(settings.far_weight), 0.0f, 0.0f}};
    params.ignore_oncoming = single(settings.ignore_oncoming);
    params.spread = single(settings.spread);
  }
  params.avoid_oncoming = single(settings.avoid_oncoming);
  params.keep_right = single(kernels::customary_weight * settings.avoid_oncoming * model.passing.keep_right);
  return params;
}

kernels::HeadwayParams headway_params(const ModelSettings& model) {
  if (!model.density_filter || model.densesense.time_gap == 0) {
    return {};
  }
  const HeadwaySettings& settings = model.headway;
  return {single(model.densesense.time_gap), single(settings.anticipation),  single(settings.standstill_gap),
          single(settings.lane_width),       single(settings.walking_speed), single(settings.overtaking),
          single(settings.compression),      single(settings.wall_shyness)};
}

kernels::MoodParams mood_params(const ModelSettings& model, const Crowd& crowd, double time_step) {
  const auto rate = [&](double seconds) { return single(1 / std::max(seconds, time_step)); };
  return {rate(model.passing.patience), rate(model.headway.closing_time), single(model.headway.closing_gain),
          crowd.urgent_after ? rate(*crowd.urgent_after) : 0.0f};
}

kernels::BodyParams body_params(const BodySettings& settings, double time_step) {
  const float yield = single(settings.stiffness * time_step * time_step / settings.mass);
  return {single(settings.stiffness), std::min(yield, kernels::BodyParams::most_yield),
          single(settings.max_acceleration), single(settings.max_speed_factor),
          single(settings.push / settings.stiffness)};
}

kernels::Urgency urgency_of(const Crowd& crowd, double time_step) {
  static_assert(limits::urgency_changes <= kernels::Urgency::most_changes);
  kernels::Urgency urgency;
  for (const UrgencyChange& change : crowd.urgency) {
    urgency.changes[urgency.change_count++] = {first_step_from(change.from, time_step), single(change.level)};
  }
  return urgency;
}

}  // namespace

kernels::Behaviour make_behaviour(const ModelSettings& model, const Crowd& crowd, double time_step) {
  kernels::Behaviour behaviour;
  behaviour.densesense = densesense_params(model);
  behaviour.passing = {single(model.passing.keep_right), single(model.passing.squeeze)};
  behaviour.body = body_params(model.body, time_step);
  behaviour.headway = headway_params(model);
  behaviour.mood = mood_params(model, crowd, time_step);
  behaviour.swing = single(model.routing.swing);
  behaviour.urgency = urgency_of(crowd, time_step);
  const kernels::ContactModel contact = crowd.steering == "adaptive"
                                            ? kernels::ContactModel::shared
                                            : declared_policy(crowd.steering).info.contact;
  if (contact == kernels::ContactModel::own_forces) {
    // This policy has its own contact forces, so the stiffness only converts overlaps into reported loads.
    behaviour.passing = {};
    behaviour.headway.compression = 0.0f;
    behaviour.body = {.stiffness = single(policy_value(model, crowd.steering, "stiffness")),
                      .yield = 0.0f,
                      .max_acceleration = 1e6f,
                      .max_speed_factor = behaviour.body.max_speed_factor};
  } else if (contact == kernels::ContactModel::rigid) {
    behaviour.passing = {};
    behaviour.headway = {};
    behaviour.body = {.stiffness = 0.0f, .yield = 0.0f, .max_acceleration = 1e6f, .max_speed_factor = 1.0f};
  }
  return behaviour;
}

std::uint32_t device_seed(const Scene& scene) {
  return kernels::scramble<1>(static_cast<std::uint32_t>(scene.seed)).value ^
         static_cast<std::uint32_t>(scene.seed >> 32U);
}

}  // namespace crowdtide
