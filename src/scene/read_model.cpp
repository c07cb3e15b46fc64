#include "scene/read_model.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <variant>

namespace crowdtide {
namespace {

struct Parameter {
  std::string_view key;
  std::variant<double*, int*, Choice*> setting;
  Range range{};
};

struct Section {
  std::string_view name;
  std::vector<Parameter> parameters;
};

/// Every table under `[model]`. A new parameter is a member of its struct, a line here and a row in
/// docs/scenes.md.
std::vector<Section> sections(ModelSettings& model) {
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

/// The structs' own defaults are the measured ones.
ModelSettings preset(const std::string& name) {
  ModelSettings model;
  model.preset = name;
  if (name == "design") {
    DenseSenseSettings& filter = model.densesense;
    filter.capacity = 1.3;
    filter.jam_flow = 1.1;
    filter.hurry = 0.0;
    filter.time_gap = 0.3;
    filter.stagger = 1.2;
    model.orca.wall_time_horizon = 1.0;
  }
  return model;
}

void read_into(double& setting, const Field& field, const Range& range) {
  setting = field.number(range).value_or(setting);
}

void read_into(int& setting, const Field& field, const Range& range) {
  setting = field.integer(range).value_or(setting);
}

void read_into(Choice& setting, const Field& field, const Range& /*range*/) {
  if (const std::optional<std::string> name = field.choice(setting.names)) {
    setting.index = static_cast<int>(std::ranges::find(setting.names, *name) - setting.names.begin());
  }
}

template <class Number>
std::string to_toml(Number setting) {
  return fmt::to_string(setting);
}

std::string to_toml(const Choice& setting) {
  return fmt::format("\"{}\"", setting.names.at(setting.index));
}

void read_section(const Field& table, const Section& section) {
  Names keys;
  for (const Parameter& parameter : section.parameters) {
    keys.push_back(parameter.key);
    std::visit([&](auto* setting) { read_into(*setting, table[parameter.key], parameter.range); },
               parameter.setting);
  }
  table.allow_keys(keys);
}

}  // namespace

ModelSettings read_model(const Field& table) {
  ModelSettings model = preset(table["preset"].choice({"measured", "design"}).value_or("measured"));
  model.steering = read_steering(table["steering"]).value_or(model.steering);
  model.density_filter = table["density_filter"].boolean().value_or(model.density_filter);
  Names keys{"preset", "steering", "density_filter"};
  for (const Section& section : sections(model)) {
    keys.push_back(section.name);
    read_section(table[section.name], section);
  }
  table.allow_keys(keys);
  if (model.densesense.angles % 2 == 0) {
    table["densesense"]["angles"].fault("an even number leaves out the way straight ahead",
                                        "Give an odd number");
  }
  return model;
}

std::optional<std::string> read_steering(const Field& field) {
  return field.choice(steering_names());
}

std::vector<std::string> model_assignments(ModelSettings model) {
  std::vector<std::string> assignments{fmt::format("model.preset=\"{}\"", model.preset),
                                       fmt::format("model.steering=\"{}\"", model.steering),
                                       fmt::format("model.density_filter={}", model.density_filter)};
  for (const Section& section : sections(model)) {
    for (const Parameter& parameter : section.parameters) {
      const std::string value =
          std::visit([](auto* setting) { return to_toml(*setting); }, parameter.setting);
      assignments.push_back(fmt::format("model.{}.{}={}", section.name, parameter.key, value));
    }
  }
  return assignments;
}

}  // namespace crowdtide
