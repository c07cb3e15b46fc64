#include "cli/output/risk_summary.h"

#include <fmt/core.h>

#include <cmath>

#include "cli/output/units.h"
#include "engine/risk/assess.h"

namespace crowdtide::cli {
namespace {

std::string exposed_text(const Risk& risk, Hazard hazard, std::string_view to_what) {
  const Exposed& exposed = risk.exposed[hazard];
  return fmt::format("{} to {}, for up to {} on end", people_text(exposed.people), to_what,
                     duration_text(exposed.longest_spell));
}

std::string where_and_when(const Scene& scene, const Peak& peak) {
  return fmt::format("at {}, in the 10 s from {}", place_text(scene, peak.position, peak.level),
                     moment_text(scene, peak.time));
}

}  // namespace

void print_risk(const Scene& scene, const Risk& risk) {
  if (const Peak& peak = risk.site.peaks[PeakKind::peak_density]; peak.value > 0) {
    print_row("Densest 4 m²", fmt::format("{:.1f} persons/m² {}", peak.value, where_and_when(scene, peak)));
  } else {
    print_row("Densest 4 m²", "not measured: nobody was on the site for long enough");
  }
  if (!risk.has_barrier_load) {
    print_row("Barrier load", "not recorded");
  } else if (const Peak& peak = risk.site.peaks[PeakKind::peak_barrier_load]; peak.value > 0) {
    print_row("Barrier load",
              fmt::format("{} N/m {}", count_text(std::llround(peak.value)), where_and_when(scene, peak)));
  }
  std::vector<std::string> exposed;
  for (const auto& [hazard, to_what] : {std::pair(Hazard::density_5, "5 persons/m² or more"),
                                        {Hazard::density_7, "7 persons/m² or more"},
                                        {Hazard::load_600, "600 N or more"},
                                        {Hazard::load_1100, "1,100 N or more"}}) {
    if (risk.exposed[hazard].people > 0) {
      exposed.push_back(exposed_text(risk, hazard, to_what));
    }
  }
  if (exposed.empty()) {
    exposed.emplace_back("nobody to 5 persons/m² or to 600 N");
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
