#include "study/ensemble/metrics.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "recording/run_reader.h"

namespace crowdtide::ensemble {
namespace {

template <Hazard Which>
double exposure(const Summary& summary) {
  return summary.risk->site.hazards[Which].person_seconds;
}

template <PeakKind Which>
double peak(const Summary& summary) {
  return summary.risk->site.peaks[Which].value;
}

constexpr std::array table = {
    Metric{"density_7", "At 7 /m² or more", "person-s", 1.0, exposure<Hazard::density_7>},
    Metric{"density_5", "At 5 /m² or more", "person-s", 1.0, exposure<Hazard::density_5>},
    Metric{"peak_local_density", "Densest 4 m²", "persons/m²", 0.05, peak<PeakKind::peak_density>},
    Metric{"peak_pressure", "Peak pressure", "1/s²", 0.001, peak<PeakKind::peak_pressure>},
    Metric{"peak_load", "Peak load", "N", 10.0, peak<PeakKind::peak_load>},
    Metric{"load_600", "Under 600 N or more", "person-s", 1.0, exposure<Hazard::load_600>},
    Metric{"congestion", "In congestion", "person-s", 1.0, exposure<Hazard::congestion>},
    Metric{"peak_density", "Momentary density", "persons/m²", 0.05,
           [](const Summary& run) { return run.peak_density; }},
    Metric{"journey_time", "Mean journey", "s", 0.1,
           [](const Summary& run) { return run.risk->journey.mean; }},
    Metric{"held_up", "Mean hold-up", "s", 0.1, [](const Summary& run) { return run.risk->held_up.mean; }},
    Metric{"outside", "Mean wait outside", "s", 0.1,
           [](const Summary& run) { return run.risk->outside.mean; }},
    Metric{"last_exit_time", "Last exit", "s", 0.1,
           [](const Summary& run) { return run.last_exit_time.value_or(run.simulated_seconds); }},
    Metric{"remaining", "Not yet out", "people", 1.0,
           [](const Summary& run) { return static_cast<double>(run.people.requested - run.people.left); }},
    Metric{"stalls", "Stalls", "places", 1.0,
           [](const Summary& run) { return static_cast<double>(run.stalls.size()); }},
    Metric{"wide_density", "Densest 25 m²", "persons/m²", 0.05, peak<PeakKind::peak_wide_density>},
    Metric{"peak_barrier_load", "Barrier load", "N/m", 10.0,
           [](const Summary& run) {
             return run.risk->has_barrier_load ? peak<PeakKind::peak_barrier_load>(run) : std::nan("");
           }},
};

}  // namespace

std::span<const Metric> metrics() {
  return table;
}

std::size_t metric_index(std::string_view name) {
  const auto* const found = std::ranges::find(table, name, &Metric::name);
  if (found == table.end()) {
    std::string names = "safety";
    for (const Metric& metric : table) {
      names += fmt::format(", {}", metric.name);
    }
    throw InputError(
        Fault{{"--by", 0, ""}, fmt::format("'{}' is not known", name), "Choose one of: " + names});
  }
  return found - table.begin();
}

Result read_result(const Job& job) {
  const RunReader run(job.file);
  const std::optional<Summary> summary = run.summary();
  if (!summary || !summary->risk) {
    throw InputError(Fault{{job.file.string(), 0, ""},
                           summary ? "the run has no measures of risk" : "the run has not finished",
                           summary ? "Delete it, so that it is run again" : "Resume it"});
  }
  Result result{summary->state_hash,
                summary->people.requested,
                {},
                coverage_of(run.scene(), run.samples().back(), summary->journeys)};
  for (const Metric& metric : table) {
    result.values.push_back(metric.of(*summary));
  }
  return result;
}

Results gather_results(const Ensemble& ensemble) {
  Results results(ensemble.plans.size());
  for (std::size_t plan = 0; plan < results.size(); ++plan) {
    for (std::size_t seed = 0; seed < ensemble.seeds.size(); ++seed) {
      results[plan].push_back(read_result(ensemble.job(plan, seed)));
    }
  }
  return results;
}

}  // namespace crowdtide::ensemble
