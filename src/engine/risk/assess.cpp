#include "engine/risk/assess.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace crowdtide {
namespace {

/// The first sample at or after each whole minute, excluding time 0.
std::vector<const Sample*> each_minute(std::span<const Sample> samples) {
  constexpr double rounding = 1e-6;
  std::vector<const Sample*> chosen;
  for (const Sample& sample : samples) {
    if (sample.time + rounding >= 60.0 * static_cast<double>(chosen.size() + 1)) {
      chosen.push_back(&sample);
    }
  }
  return chosen;
}

Census take_census(std::span<const Sample> samples, std::size_t scope, double floor) {
  const std::vector<const Sample*> minutes = each_minute(samples);
  Census census{.minutes = static_cast<int>(minutes.size())};
  for (const Sample* sample : minutes) {
    const RiskReading& reading = sample->risk.readings[scope];
    census.fullest_cell = std::max(census.fullest_cell, reading.fullest_cell);
    census.cells_5 += reading.cells_5;
    census.cells_7 += reading.cells_7;
    census.mean_density += std::reduce(reading.service.begin(), reading.service.end(), 0.0);
    census.mean_congested += reading.exposed[Hazard::congestion];
  }
  census.mean_density /= floor * std::max(census.minutes, 1);
  census.mean_congested /= std::max(census.minutes, 1);
  return census;
}

Peaks highest_peaks(std::span<const Sample> samples, std::size_t scope) {
  Peaks highest{};
  bool first = true;
  for (const Sample& sample : samples) {
    if (sample.risk.peaks.empty()) {
      continue;
    }
    // A window cut short by the end of the run has noisier means, so they count only if it is the only
    // window.
    const bool comparable =
        std::exchange(first, false) || sample.risk.window_length == kernels::window_samples;
    for (std::size_t which = 0; which < extreme_count; ++which) {
      const Peak& peak = sample.risk.peaks[scope][which];
      const bool is_load = which == PeakKind::peak_load || which == PeakKind::peak_barrier_load;
      if ((comparable || is_load) && peak.value > highest[which].value) {
        highest[which] = peak;
      }
    }
  }
  return highest;
}

void add(int people, double time, double seconds, HazardExposure& hazard_exposure) {
  if (people == 0) {
    return;
  }
  hazard_exposure.person_seconds += people * seconds;
  hazard_exposure.seconds += seconds;
  hazard_exposure.first = hazard_exposure.first.value_or(time);
  hazard_exposure.last = time;
  if (people > hazard_exposure.most_people) {
    hazard_exposure.most_people = people;
    hazard_exposure.most_time = time;
  }
}

Exposure exposure_of(std::span<const Sample> samples, std::size_t scope, double floor) {
  Exposure exposure{.peaks = highest_peaks(samples, scope), .census = take_census(samples, scope, floor)};
  // A sample stands for the time since the one before.
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const RiskReading& reading = samples[i].risk.readings[scope];
    const double seconds = samples[i].time - samples[i - 1].time;
    for (std::size_t hazard = 0; hazard < hazard_count; ++hazard) {
      add(reading.exposed[hazard], samples[i].time, seconds, exposure.hazards[hazard]);
    }
    for (std::size_t level = 0; level < reading.service.size(); ++level) {
      exposure.service[level] += reading.service[level] * seconds;
    }
    exposure.area_5 = std::max(exposure.area_5, reading.area_5);
    exposure.area_7 = std::max(exposure.area_7, reading.area_7);
  }
  return exposure;
}

void add_journeys(std::span<const Journey> journeys, Risk& risk) {
  std::vector<double> whole;
  std::vector<double> held_up;
  std::vector<double> outside;
  for (const Journey& journey : journeys) {
    if (journey.entered && journey.left) {
      whole.push_back(*journey.left - *journey.entered);
    }
    if (journey.entered) {
      held_up.push_back(journey.exposed[Hazard::congestion]);
    }
    if (journey.entered || journey.outside > 0) {
      outside.push_back(journey.outside);
    }
    for (std::size_t hazard = 0; hazard < hazard_count; ++hazard) {
      Exposed& exposed = risk.exposed[hazard];
      exposed.people += journey.exposed[hazard] > 0 ? 1 : 0;
      exposed.longest_spell = std::max(exposed.longest_spell, journey.longest[hazard]);
    }
  }
  risk.journey = times_of(std::move(whole));
  risk.held_up = times_of(std::move(held_up));
  risk.outside = times_of(std::move(outside));
}

/// The mean free speed of everyone in the scene, including later arrivals, in m/s.
double mean_free_speed(const Scene& scene) {
  double people = 0.0;
  double speeds = 0.0;
  for (const Crowd& crowd : scene.crowds) {
    double count = crowd.count;
    for (const Arrivals& arrivals : crowd.arrivals) {
      count += arrivals.count;
    }
    people += count;
    speeds += count * mean_speed(crowd);
  }
  return speeds / std::max(people, 1.0);
}

}  // namespace

std::vector<int> measured_areas(const Scene& scene) {
  std::vector<int> areas;
  for (int index = 0; index < std::ssize(scene.measurements); ++index) {
    if (!scene.measurements[index].line) {
      areas.push_back(index);
    }
  }
  return areas;
}

std::optional<Risk> assess(const Scene& scene, std::span<const Sample> samples,
                           std::span<const Journey> journeys) {
  const auto lacks_risk = [](const Sample& sample) { return sample.risk.readings.empty(); };
  if (samples.empty() || std::ranges::any_of(samples, lacks_risk)) {
    return std::nullopt;
  }
  double floor = 0.0;
  for (const Level& level : scene.levels) {
    floor += area(level.floor);
  }
  Risk risk;
  risk.site = exposure_of(samples, 0, floor);
  for (const int index : measured_areas(scene)) {
    risk.areas.push_back(exposure_of(samples, risk.areas.size() + 1, area(scene.measurements[index].area)));
  }
  add_journeys(journeys, risk);
  risk.has_barrier_load =
      std::ranges::all_of(samples, [](const Sample& sample) { return sample.risk.has_barrier_load; });
  return risk;
}

Times times_of(std::vector<double> seconds) {
  if (seconds.empty()) {
    return {};
  }
  std::ranges::sort(seconds);
  const std::size_t count = seconds.size();
  // The nearest-rank method makes each percentile an actual person's time.
  const auto percentile = [&](std::size_t percent) { return seconds[(count * percent + 99) / 100 - 1]; };
  return {static_cast<std::int64_t>(count),
          std::accumulate(seconds.begin(), seconds.end(), 0.0) / static_cast<double>(count), percentile(50),
          percentile(95), seconds.back()};
}

RegionalDensity regional_density(const Scene& scene, std::span<const Sample> samples, int measurement) {
  const double free_flow = length(*scene.measurements[measurement].line) * mean_free_speed(scene);
  if (samples.size() < 2 || free_flow <= 0) {
    return {};
  }
  const auto between = [&](const Sample& from, const Sample& to) {
    const Reading& before = from.readings[measurement];
    const Reading& after = to.readings[measurement];
    const std::int64_t crossings = after.forward + after.backward - before.forward - before.backward;
    return static_cast<double>(crossings) / (to.time - from.time) / free_flow;
  };
  RegionalDensity density{.mean = between(samples.front(), samples.back())};
  for (const Sample* before = &samples.front(); const Sample* sample : each_minute(samples)) {
    density.peak = std::max(density.peak, between(*std::exchange(before, sample), *sample));
  }
  return density;
}

}  // namespace crowdtide
