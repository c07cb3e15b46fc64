#include "study/summary/summary_json.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "engine/risk/assess.h"
#include "study/summary/line_flow.h"

namespace crowdtide {
namespace {

/// Seconds in which, by the Guide to Safety at Sports Grounds, every spectator must leave the viewing area.
constexpr double egress_limit = 8 * 60.0;

Json seat_clearances_json(const Scene& scene, const Summary& summary) {
  Json blocks = Json::object();
  for (std::size_t i = 0; i < summary.seats_cleared.size(); ++i) {
    const std::optional<double> cleared = summary.seats_cleared[i];
    blocks[scene.seats[i].name] = {{"cleared", or_null(cleared)},
                                   {"within_8_minutes", or_null(meets_egress_limit(cleared, summary))}};
  }
  return blocks;
}

Json floor_clearances_json(const Scene& scene, const Summary& summary) {
  Json floors = Json::object();
  for (std::size_t i = 0; i < summary.levels_cleared.size(); ++i) {
    if (!scene.levels[i].flight) {
      floors[scene.levels[i].name] = {{"cleared", or_null(summary.levels_cleared[i])}};
    }
  }
  return floors;
}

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

Json exposure_json(const Scene& scene, const Exposure& exposure, bool has_barrier_load) {
  Json result;
  for (std::size_t which = 0; which < extreme_names.size(); ++which) {
    if (has_barrier_load || which != PeakKind::peak_barrier_load) {
      result["peaks"][extreme_names[which]] = peak_json(scene, exposure.peaks[which]);
    }
  }
  for (std::size_t hazard = 0; hazard < hazard_names.size(); ++hazard) {
    const HazardExposure& burden = exposure.hazards[hazard];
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

Json risk_json(const Scene& scene, const Risk& risk, std::span<const Sample> samples) {
  Json result = exposure_json(scene, risk.site, risk.has_barrier_load);
  if (!risk.has_barrier_load) {
    result["not_recorded"] = Json::array({extreme_names[PeakKind::peak_barrier_load]});
  }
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
      const std::optional<LineFlow> flow = busiest_minute(scene, samples, index);
      lines[measurement.name]["busiest_minute"] = flow ? Json{{"from", flow->from},
                                                              {"per_minute", flow->per_minute},
                                                              {"specific_flow", flow->specific_flow}}
                                                       : Json();
    } else {
      Json area = exposure_json(scene, risk.areas[areas.size()], risk.has_barrier_load);
      areas[measurement.name] = std::move(area);
    }
  }
  result["areas"] = std::move(areas);
  result["lines"] = std::move(lines);
  return result;
}

Json groups_json(const Scene& scene, const Summary& summary) {
  Json groups = Json::object();
  for (const Group& group : scene.groups) {
    groups[group.name] = Json::array();
  }
  for (const Errand& errand : summary.errands) {
    const Point goal = scene.origin + errand.goal;
    const std::string_view reason = reason_for(errand.outcome);
    groups[scene.groups[errand.group].name].push_back(
        {{"goal", {goal.x, goal.y}},
         {"begun", errand.begun},
         {"ended", errand.outcome == Outcome::under_way ? Json() : Json(errand.ended)},
         {"outcome", name_of(errand.outcome)},
         {"reason", reason.empty() ? Json() : Json(reason)},
         {"replans", errand.replans}});
  }
  return groups;
}

}  // namespace

std::string hash_text(std::uint64_t hash) {
  return fmt::format("{:016x}", hash);
}

std::optional<bool> meets_egress_limit(std::optional<double> cleared, const Summary& summary) {
  if (cleared) {
    return *cleared <= egress_limit;
  }
  return summary.simulated_seconds >= egress_limit ? std::optional(false) : std::nullopt;
}

Json summary_json(const Scene& scene, const std::optional<std::string>& backend, const Summary& summary,
                  std::span<const Sample> samples, const Timing& timing) {
  Json exits = Json::object();
  for (std::size_t i = 0; i < summary.exits.size(); ++i) {
    exits[scene.exits[i].name] = summary.exits[i];
  }
  Json stalls = Json::array();
  for (const Stall& stall : summary.stalls) {
    const Point position = scene.origin + stall.position;
    stalls.push_back({{"position", {position.x, position.y}},
                      {"level", scene.levels[stall.level].name},
                      {"start", stall.start},
                      {"duration", stall.duration},
                      {"people", stall.people}});
  }
  const Headcount& people = summary.people;
  return {{"backend", or_null(backend)},
          {"seed", scene.seed},
          {"preset", scene.model.preset},
          {"simulated_seconds", summary.simulated_seconds},
          {"agent_steps", summary.agent_steps},
          {"setup_seconds", timing.setup},
          {"wall_seconds", timing.run},
          {"state_hash", hash_text(summary.state_hash)},
          {"people",
           {{"requested", people.requested},
            {"waiting", people.waiting},
            {"present", people.present},
            {"left", people.left}}},
          {"exits", exits},
          {"last_exit_time", or_null(summary.last_exit_time)},
          {"seats", seat_clearances_json(scene, summary)},
          {"levels", floor_clearances_json(scene, summary)},
          {"peak_density", summary.peak_density},
          {"risk", summary.risk ? risk_json(scene, *summary.risk, samples) : Json()},
          {"groups", groups_json(scene, summary)},
          {"stalls", stalls}};
}

}  // namespace crowdtide
