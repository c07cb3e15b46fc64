#include "scene/format/model_parameters.h"

#include <fmt/format.h>

#include <algorithm>

#include "scene/format/policy_keys.h"

namespace crowdtide {
namespace {

std::vector<Parameter> policy_parameters(PolicySettings& settings, const DeclaredPolicy& policy) {
  std::vector<Parameter> parameters;
  for (const DeclaredKey& key : policy.keys) {
    std::visit([&](auto* value) { parameters.push_back({key.name, value, {key.min, key.max, key.unit}}); },
               setting_of(settings, policy.info.name, key));
  }
  return parameters;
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
           {"spread", &model.densesense.spread, {0, 2, ""}},
           {"stride_factor", &model.densesense.stride_factor, {0.1, 10, ""}},
           {"stride_buffer", &model.densesense.stride_buffer, {0, 10, ""}},
           {"width", &model.densesense.width, {0.1, 2, "m"}},
           {"avoid_oncoming", &model.densesense.avoid_oncoming, {0, 5, ""}},
           {"time_gap", &model.densesense.time_gap, {0, 10, "s"}},
           {"near_weight", &model.densesense.near_weight, {0.01, 10, ""}},
           {"far_weight", &model.densesense.far_weight, {0, 10, ""}},
           {"ignore_oncoming", &model.densesense.ignore_oncoming, {0, 1, ""}},
       }},
      {"headway",
       {
           {"standstill_gap", &model.headway.standstill_gap, {0, 1.5, "m"}},
           {"anticipation", &model.headway.anticipation, {0, 1, ""}},
           {"lane_width", &model.headway.lane_width, {0.25, 4, ""}},
           {"walking_speed", &model.headway.walking_speed, {0.01, 5, "m/s"}},
           {"overtaking", &model.headway.overtaking, {0, 2, ""}},
           {"closing_gain", &model.headway.closing_gain, {0, 1000, "s"}},
           {"closing_time", &model.headway.closing_time, {1, 600, "s"}},
           {"compression", &model.headway.compression, {0, 0.2, "m"}},
           {"wall_shyness", &model.headway.wall_shyness, {0, 2, ""}},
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
       }},
      {"routing",
       {
           {"field", &model.routing.field},
           {"congestion", &model.routing.congestion, {0, 100, ""}},
           {"start_penalty", &model.routing.start_penalty, {0, 100, ""}},
           {"dynamic_penalty", &model.routing.dynamic_penalty, {0, 100, ""}},
           {"period", &model.routing.period, {0, 3600, "s"}},
           {"wall_cost", &model.routing.wall_cost, {0, 10, ""}},
           {"swing", &model.routing.swing, {0, 10, ""}},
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

std::vector<std::string_view> steering_names() {
  std::vector<std::string_view> names;
  for (const DeclaredPolicy& policy : declared_policies()) {
    names.emplace_back(policy.info.name);
  }
  names.emplace_back("adaptive");
  return names;
}

std::vector<std::string_view> selectable_policies() {
  std::vector<std::string_view> names{"power-law",    "orca", "ttca-dca",   "social-force", "moussaid",
                                      "pledestrians", "rvo",  "karamouzas", "paris"};
  for (const DeclaredPolicy& policy : declared_policies()) {
    if (policy.info.contact == kernels::ContactModel::shared && !policy.keys.empty() &&
        std::ranges::find(names, policy.info.name) == names.end()) {
      names.emplace_back(policy.info.name);
    }
  }
  return names;
}

void Parameter::read(const Field& table) const {
  std::visit([&](auto* value) { read_into(*value, table[key], range); }, setting);
}

std::string Parameter::text() const {
  return std::visit([](auto* value) { return setting_text(*value); }, setting);
}

std::vector<Section> sections_of(ModelSettings& model) {
  std::vector<Section> sections;
  for (const DeclaredPolicy& policy : declared_policies()) {
    if (!policy.keys.empty()) {
      sections.push_back({policy.info.name, policy_parameters(model, policy)});
    }
  }
  std::ranges::move(other_sections(model), std::back_inserter(sections));
  return sections;
}

std::vector<Parameter> parameters_of(PolicyConfigSettings& config) {
  std::vector<Parameter> own = policy_parameters(config.settings, declared_policy(config.steering));
  std::erase_if(own, [](const Parameter& parameter) { return parameter.key == "neighbours"; });
  return own;
}

std::string policy_config_text(PolicyConfigSettings config) {
  std::string text = fmt::format("{{ steering = \"{}\"", config.steering);
  for (const Parameter& parameter : parameters_of(config)) {
    text += fmt::format(", {} = {}", parameter.key, parameter.text());
  }
  return text + " }";
}

}  // namespace crowdtide
