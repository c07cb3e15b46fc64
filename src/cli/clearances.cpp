#include "cli/clearances.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "cli/units.h"

namespace crowdtide::cli {
namespace {

/// Seconds in which, by the Guide to Safety at Sports Grounds, every spectator must leave the viewing area.
constexpr double egress_limit = 8 * 60.0;

/// None if the run ended too soon to tell.
std::optional<bool> meets_limit(std::optional<double> cleared, const Summary& summary) {
  if (cleared) {
    return *cleared <= egress_limit;
  }
  return summary.simulated_seconds >= egress_limit ? std::optional(false) : std::nullopt;
}

std::string clearance_text(const Named& thing, std::optional<double> cleared) {
  return fmt::format("{}: {}", thing.name, cleared ? "after " + duration_text(*cleared) : "not by the end");
}

}  // namespace

Json seat_clearances_json(const Scene& scene, const Summary& summary) {
  Json blocks = Json::object();
  for (std::size_t i = 0; i < summary.seats_cleared.size(); ++i) {
    const std::optional<double> cleared = summary.seats_cleared[i];
    blocks[scene.seats[i].name] = {{"cleared", or_null(cleared)},
                                   {"within_8_minutes", or_null(meets_limit(cleared, summary))}};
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

void print_clearances(const Scene& scene, const Summary& summary) {
  std::vector<std::string> blocks;
  for (std::size_t i = 0; i < summary.seats_cleared.size(); ++i) {
    blocks.push_back(clearance_text(scene.seats[i], summary.seats_cleared[i]));
    if (const std::optional<bool> met = meets_limit(summary.seats_cleared[i], summary)) {
      blocks.back() += *met ? ", within the 8-minute rule" : ", OVER the 8-minute rule";
    }
  }
  print_rows("Seats clear", blocks);

  std::vector<std::string> floors;
  for (std::size_t i = 0; i < summary.levels_cleared.size(); ++i) {
    if (!scene.levels[i].flight) {
      floors.push_back(clearance_text(scene.levels[i], summary.levels_cleared[i]));
    }
  }
  if (floors.size() > 1) {
    print_rows("Levels clear", floors);
  }
}

}  // namespace crowdtide::cli
