#include "study/validation/experiment_table.h"

#include <fmt/core.h>

#include <array>

namespace crowdtide::validation {
namespace {

using Run = const ExperimentResult&;

std::string decimals(std::optional<double> value) {
  return value ? fmt::format("{:.2f}", *value) : "-";
}

std::string pair(std::optional<double> measured, double simulated) {
  return decimals(measured) + " | " + decimals(simulated);
}

constexpr auto all_columns = std::to_array<ExperimentColumn>({
    {"Experiment", 19, false, [](Run run) { return run.name + (run.measured.held_out ? " *" : ""); }},
    {"Kind", 10, false, [](Run run) { return run.measured.kind; }},
    {"Flow, persons/s", 15, true, [](Run run) { return pair(run.measured.flow, run.flow); }},
    {"Error", 8, true, [](Run run) { return fmt::format("{:+.1f} %", 100 * run.flow_error()); }},
    {"Density, persons/m²", 19, true, [](Run run) { return pair(run.measured.density, run.density); }},
    {"At the gate", 12, true,
     [](Run run) { return run.gate_density ? pair(run.measured.gate_density, *run.gate_density) : "-"; }},
    {"Speed, m/s", 12, true, [](Run run) { return pair(run.measured.speed, run.speed); }},
    {"Lanes", 6, true, [](Run run) { return decimals(run.lane_order); }},
    {"Arrived", 8, true, [](Run run) { return std::string(run.everyone_arrived ? "all" : "NOT ALL"); }},
});

}  // namespace

std::span<const ExperimentColumn> experiment_columns() {
  return all_columns;
}

}  // namespace crowdtide::validation
