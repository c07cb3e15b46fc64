#include "scene/model_parameters.h"

#include <fmt/format.h>

#include <algorithm>

namespace crowdtide {
namespace {

std::vector<Section> policy_sections(PolicySettings& model) {
  return {
      {"orca",
       {
           {"neighbours", &model.orca.neighbours, {1, 32, ""}},
           {"range", &model.orca.range, {0.5, 10, "m"}},
           {"time_horizon", &model.orca.time_horizon, {0.05, 60, "s"}},
           {"wall_time_horizon", &model.orca.wall_time_horizon, {0.05, 60, "s"}},
       }},
      {"social-force",
       {
           {"neighbours", &model.social_force.neighbours, {1, 32, ""}},
           {"range", &model.social_force.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.social_force.relaxation_time, {0.01, 10, "s"}},
           {"strength", &model.social_force.strength, {0, 1000, "m²/s²"}},
           {"falloff", &model.social_force.falloff, {0.01, 10, "m"}},
           {"anticipation", &model.social_force.anticipation, {0, 10, "s"}},
           {"wall_strength", &model.social_force.wall_strength, {0, 1000, "m²/s²"}},
           {"wall_falloff", &model.social_force.wall_falloff, {0.01, 10, "m"}},
       }},
      {"helbing-2000",
       {
           {"neighbours", &model.helbing_2000.neighbours, {1, 32, ""}},
           {"range", &model.helbing_2000.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.helbing_2000.relaxation_time, {0.01, 10, "s"}},
           {"strength", &model.helbing_2000.strength, {0, 1e5, "N"}},
           {"falloff", &model.helbing_2000.falloff, {0.01, 10, "m"}},
           {"stiffness", &model.helbing_2000.stiffness, {0, 1e7, "N/m"}},
           {"friction", &model.helbing_2000.friction, {0, 1e7, "kg/(m s)"}},
       }},
      {"power-law",
       {
           {"neighbours", &model.power_law.neighbours, {1, 32, ""}},
           {"range", &model.power_law.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.power_law.relaxation_time, {0.01, 10, "s"}},
           {"strength", &model.power_law.strength, {0, 1000, "m²"}},
           {"time_horizon", &model.power_law.time_horizon, {0.05, 60, "s"}},
       }},
      {"ttca-dca",
       {
           {"neighbours", &model.ttca_dca.neighbours, {1, 32, ""}},
           {"range", &model.ttca_dca.range, {0.5, 10, "m"}},
           {"gain", &model.ttca_dca.gain, {0.1, 1000, ""}},
           {"time_deviation", &model.ttca_dca.time_deviation, {0.01, 60, "s"}},
           {"distance_deviation", &model.ttca_dca.distance_deviation, {0.01, 10, "m"}},
           {"angle_deviation", &model.ttca_dca.angle_deviation, {0.05, 50, "radians"}},
           {"speed_deviation", &model.ttca_dca.speed_deviation, {0.05, 50, "m/s"}},
       }},
      {"moussaid",
       {
           {"neighbours", &model.moussaid.neighbours, {1, 32, ""}},
           {"range", &model.moussaid.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.moussaid.relaxation_time, {0.01, 10, "s"}},
           {"sight", &model.moussaid.sight, {0.1, 100, "m"}},
       }},
      {"pledestrians",
       {
           {"neighbours", &model.pledestrians.neighbours, {1, 32, ""}},
           {"range", &model.pledestrians.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.pledestrians.relaxation_time, {0.01, 10, "s"}},
           {"least_time", &model.pledestrians.least_time, {0.01, 60, "s"}},
           {"time_horizon", &model.pledestrians.time_horizon, {0.05, 7.5, "s"}},
       }},
      {"rvo",
       {
           {"neighbours", &model.rvo.neighbours, {1, 32, ""}},
           {"range", &model.rvo.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.rvo.relaxation_time, {0.01, 10, "s"}},
           {"caution", &model.rvo.caution, {0, 1000, "m"}},
           {"samples", &model.rvo.samples, {1, 2000, ""}},
       }},
      {"karamouzas",
       {
           {"neighbours", &model.karamouzas.neighbours, {1, 32, ""}},
           {"range", &model.karamouzas.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.karamouzas.relaxation_time, {0.01, 10, "s"}},
           {"turning", &model.karamouzas.turning, {0, 1000, ""}},
           {"speeding", &model.karamouzas.speeding, {0, 1000, ""}},
           {"deviation", &model.karamouzas.deviation, {0, 1000, ""}},
           {"collision", &model.karamouzas.collision, {0, 1000, ""}},
           {"time_horizon", &model.karamouzas.time_horizon, {0.05, 60, "s"}},
       }},
      {"paris",
       {
           {"neighbours", &model.paris.neighbours, {1, 32, ""}},
           {"range", &model.paris.range, {0.5, 10, "m"}},
           {"relaxation_time", &model.paris.relaxation_time, {0.01, 10, "s"}},
           {"caution", &model.paris.caution, {0, 1, ""}},
           {"time_horizon", &model.paris.time_horizon, {0.05, 60, "s"}},
       }},
  };
}

std::vector<Section> other_sections(ModelSettings& model) {
  return {
      {"adaptive",
       {
           {"map", &model.adaptive.map},
           {"neighbours", &model.adaptive.neighbours, {1, 32, ""}},
           {"period", &model.adaptive.period, {0.25, 600, "s"}},
           {"transition", &model.adaptive.transition, {0, 600, "s"}},
           {"conflict_angle", &model.adaptive.conflict_angle, {0, 180, "degrees"}},
           {"second_share", &model.adaptive.second_share, {0, 1, ""}},
           {"second_by", &model.adaptive.second_by},
           {"directions", &model.adaptive.directions},
       }},
      {"densesense",
       {
           {"angles", &model.densesense.angles, {1, 15, ""}},
           {"arc", &model.densesense.arc, {0, 80, "degrees"}},
           {"speed_law", &model.densesense.speed_law},
           {"capacity", &model.densesense.capacity, {0.1, 10, "persons/(m s)"}},
           {"jam_flow", &model.densesense.jam_flow, {0.1, 10, "persons/(m s)"}},
           {"jam_density", &model.densesense.jam_density, {0.5, 20, "persons/m²"}},
           {"hurry", &model.densesense.hurry, {0, 10, "m/s"}},
           {"spread", &model.densesense.spread, {0, 2, ""}},
           {"stride_factor", &model.densesense.stride_factor, {0.1, 10, ""}},
           {"stride_buffer", &model.densesense.stride_buffer, {0, 10, ""}},
           {"width", &model.densesense.width, {0.1, 2, "m"}},
           {"avoid_oncoming", &model.densesense.avoid_oncoming, {0, 5, ""}},
           {"time_gap", &model.densesense.time_gap, {0, 10, "s"}},
           {"stagger", &model.densesense.stagger, {0.5, 10, ""}},
           {"personal_space", &model.densesense.personal_space, {0, 2, "m/s"}},
       }},
      {"body",
       {
           {"mass", &model.body.mass, {1, 1000, "kg"}},
           {"stiffness", &model.body.stiffness, {1, 1e7, "N/m"}},
           {"max_acceleration", &model.body.max_acceleration, {0.1, 1000, "m/s²"}},
           {"max_speed_factor", &model.body.max_speed_factor, {1, 3, ""}},
           {"push", &model.body.push, {0, 2000, "N"}},
       }},
      {"passing",
       {
           {"keep_right", &model.passing.keep_right, {-2, 2, ""}},
           {"squeeze", &model.passing.squeeze, {0, 0.6, ""}},
           {"patience", &model.passing.patience, {0.05, 600, "s"}},
           {"queue_density", &model.passing.queue_density, {0.5, 20, "persons/m²"}},
       }},
      {"routing",
       {
           {"field", &model.routing.field},
           {"congestion", &model.routing.congestion, {0, 100, ""}},
           {"start_penalty", &model.routing.start_penalty, {0, 100, ""}},
           {"dynamic_penalty", &model.routing.dynamic_penalty, {0, 100, ""}},
           {"period", &model.routing.period, {0, 3600, "s"}},
       }},
  };
}

void read_into(double& setting, const Field& field, const Range& range) {
  setting = field.number(range).value_or(setting);
}

void read_into(int& setting, const Field& field, const Range& range) {
  setting = field.integer(range).value_or(setting);
}

void read_into(Choice& setting, const Field& field, const Range& /*range*/) {
  if (const std::optional<std::string> name = field.choice(setting.names, Hint::all)) {
    setting.index = static_cast<int>(std::ranges::find(setting.names, *name) - setting.names.begin());
  }
}

template <class Number>
std::string setting_text(Number setting) {
  return fmt::to_string(setting);
}

std::string setting_text(const Choice& setting) {
  return fmt::format("\"{}\"", setting.names.at(setting.index));
}

}  // namespace

void Parameter::read(const Field& table) const {
  std::visit([&](auto* value) { read_into(*value, table[key], range); }, setting);
}

std::string Parameter::text() const {
  return std::visit([](auto* value) { return setting_text(*value); }, setting);
}

std::vector<Section> sections_of(ModelSettings& model) {
  std::vector<Section> sections = policy_sections(model);
  std::ranges::move(other_sections(model), std::back_inserter(sections));
  return sections;
}

std::vector<Parameter> parameters_of(TacticSettings& tactic) {
  const std::vector<Section> sections = policy_sections(tactic.settings);
  std::vector<Parameter> own = std::ranges::find(sections, tactic.steering, &Section::name)->parameters;
  std::erase_if(own, [](const Parameter& parameter) { return parameter.key == "neighbours"; });
  return own;
}

std::string tactic_text(TacticSettings tactic) {
  std::string text = fmt::format("{{ steering = \"{}\"", tactic.steering);
  for (const Parameter& parameter : parameters_of(tactic)) {
    text += fmt::format(", {} = {}", parameter.key, parameter.text());
  }
  return text + " }";
}

}  // namespace crowdtide
