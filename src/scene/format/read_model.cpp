#include "scene/format/read_model.h"

#include <fmt/format.h>

#include "scene/format/model_parameters.h"
#include "scene/format/retired_keys.h"

namespace crowdtide {
namespace {

/// The settings of a preset. The structs' own defaults are the "measured" preset.
ModelSettings preset(const std::string& name) {
  ModelSettings model;
  model.preset = name;
  if (name == "design") {
    model.densesense.capacity = 1.48;
    model.densesense.jam_flow = 1.48;
    model.orca.wall_time_horizon = 2.4;
  }
  return model;
}

void read_section(const Field& table, const Section& section) {
  Names keys = retired_keys(section.name);
  for (const Parameter& parameter : section.parameters) {
    keys.push_back(parameter.key);
    parameter.read(table);
  }
  if (section.name == "adaptive") {
    keys.emplace_back("contexts");
  }
  table.allow_keys(keys, Hint::all);
}

}  // namespace

ModelSettings read_model(const Field& table) {
  ModelSettings model = preset(table["preset"].choice({"measured", "design"}).value_or("measured"));
  model.steering = read_steering(table["steering"]).value_or(model.steering);
  model.density_filter = table["density_filter"].boolean().value_or(model.density_filter);
  Names keys{"preset", "steering", "density_filter"};
  for (const Section& section : sections_of(model)) {
    keys.push_back(section.name);
    read_section(table[section.name], section);
  }
  table.allow_keys(keys, Hint::all);
  read_retired_keys(table, model);
  if (model.adaptive.transition > model.adaptive.period) {
    table["adaptive"]["transition"].fault(fmt::format("a transition of {} s outlasts the period of {} s",
                                                      model.adaptive.transition, model.adaptive.period),
                                          "Shorten the transition, or lengthen the period");
  }
  if (model.densesense.angles % 2 == 0) {
    table["densesense"]["angles"].fault("an even number leaves out the way straight ahead",
                                        "Give an odd number");
  }
  return model;
}

std::optional<std::string> read_steering(const Field& field) {
  return field.choice(steering_names(), Hint::all);
}

std::vector<std::string> model_assignments(ModelSettings model) {
  std::vector<std::string> assignments{fmt::format("model.preset=\"{}\"", model.preset),
                                       fmt::format("model.steering=\"{}\"", model.steering),
                                       fmt::format("model.density_filter={}", model.density_filter)};
  for (const Section& section : sections_of(model)) {
    for (const Parameter& parameter : section.parameters) {
      assignments.push_back(fmt::format("model.{}.{}={}", section.name, parameter.key, parameter.text()));
    }
  }
  const std::vector<std::string> contexts = context_names();
  for (std::size_t index = 0; index < model.adaptive.tactics.size(); ++index) {
    assignments.push_back(fmt::format("model.adaptive.contexts.{}.{}={}", contexts[index / 2],
                                      index % 2 == 0 ? "first" : "second",
                                      policy_config_text(model.adaptive.tactics[index])));
  }
  return assignments;
}

}  // namespace crowdtide
