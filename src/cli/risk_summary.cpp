#include "cli/risk_summary.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/units.h"
#include "engine/assess.h"

namespace crowdtide::cli {
namespace {

Json peak_json(const Scene& scene, const Peak& peak) {
  if (peak.value == 0) {
    return nullptr;
  }
  const Point position = scene.origin + peak.position;
  return {{"value", peak.value},
          {"time", peak.time},
          {"position", {position.x, position.y}},
          {"level", scene.levels[peak.level].name}};
}

Json exposure_json(const Scene& scene, const Exposure& exposure) {
  Json result;
  for (std::size_t which = 0; which < extreme_names.size(); ++which) {
    result["peaks"][extreme_names[which]] = peak_json(scene, exposure.peaks[which]);
  }
  for (std::size_t hazard = 0; hazard < hazard_names.size(); ++hazard) {
    const Burden& burden = exposure.hazards[hazard];
    result["exposure"][hazard_names[hazard]] = {{"person_seconds", burden.person_seconds},
                                                {"seconds", burden.seconds},
                                                {"most_at_once", burden.most_people},
                                                {"first", or_null(burden.first)},
                                                {"last", or_null(burden.last)}};
  }
  result["danger_area"] = {{"density_5", exposure.area_5}, {"density_7", exposure.area_7}};
  for (std::string level = "A"; const double person_seconds : exposure.service) {
    result["level_of_service"][level] = person_seconds;
    ++level.front();
  }
  const Census& census = exposure.census;
  result["census"] = {{"minutes", census.minutes},           {"fullest_cell", census.fullest_cell},
                      {"cells_5", census.cells_5},           {"cells_7", census.cells_7},
                      {"mean_density", census.mean_density}, {"mean_congested", census.mean_congested}};
  return result;
}

Json times_json(const Times& times) {
  if (times.people == 0) {
    return nullptr;
  }
  return {{"people", times.people},
          {"mean", times.mean},
          {"median", times.median},
          {"percentile_95", times.percentile_95},
          {"longest", times.longest}};
}

std::string exposed_text(const Risk& risk, Hazard hazard, std::string_view to_what) {
  const Exposed& exposed = risk.exposed[hazard];
  return fmt::format("{} to {}, for up to {} on end", count_text(exposed.people), to_what,
                     duration_text(exposed.longest_spell));
}

}  // namespace

Json risk_json(const Scene& scene, const Risk& risk, std::span<const Sample> samples) {
  Json result = exposure_json(scene, risk.site);
  for (std::size_t hazard = 0; hazard < hazard_names.size(); ++hazard) {
    Json& exposure = result["exposure"][hazard_names[hazard]];
    exposure["people"] = risk.exposed[hazard].people;
    exposure["longest_spell"] = risk.exposed[hazard].longest_spell;
  }
  result["times"] = {{"journey", times_json(risk.journey)},
                     {"held_up", times_json(risk.held_up)},
                     {"outside", times_json(risk.outside)}};
  Json areas = Json::object();
  Json lines = Json::object();
  for (int index = 0; index < std::ssize(scene.measurements); ++index) {
    if (const Measurement& measurement = scene.measurements[index]; measurement.line) {
      const RegionalDensity density = regional_density(scene, samples, index);
      lines[measurement.name]["regional_density"] = {{"mean", density.mean}, {"peak", density.peak}};
    } else {
      Json area = exposure_json(scene, risk.areas[areas.size()]);
      areas[measurement.name] = std::move(area);
    }
  }
  result["areas"] = std::move(areas);
  result["lines"] = std::move(lines);
  return result;
}

void print_risk(const Scene& scene, const Risk& risk) {
  if (const Peak& peak = risk.site.peaks[Extreme::peak_density]; peak.value > 0) {
    print_row("Densest 4 m²",
              fmt::format("{:.1f} /m² at {}, in the 10 s from {}", peak.value,
                          place_text(scene, peak.position, peak.level), moment_text(scene, peak.time)));
  }
  std::vector<std::string> exposed;
  for (const auto& [hazard, to_what] : {std::pair(Hazard::density_5, "5 /m² or more"),
                                        {Hazard::density_7, "7 /m² or more"},
                                        {Hazard::load_600, "600 N or more"},
                                        {Hazard::load_1100, "1,100 N or more"}}) {
    if (risk.exposed[hazard].people > 0) {
      exposed.push_back(exposed_text(risk, hazard, to_what));
    }
  }
  if (exposed.empty()) {
    exposed.emplace_back("nobody to 5 /m² or to 600 N");
  }
  print_rows("Exposed", exposed);
  for (const auto& [label, times] : {std::pair("Journeys", risk.journey), {"Held up", risk.held_up}}) {
    if (times.people > 0) {
      print_row(label, fmt::format("{} on average, {} at most", duration_text(times.mean),
                                   duration_text(times.longest)));
    }
  }
}

}  // namespace crowdtide::cli
