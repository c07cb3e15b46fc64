// Tests of what an engineer expects of calm crowds. None of their limits is a measurement.

#include <fmt/core.h>

#include <cmath>

#include "study/validation/procedures.h"
#include "study/validation/statistics.h"
#include "study/validation/tally.h"

namespace crowdtide::validation {
namespace {

std::vector<Tally> for_a_while(Test& test, const std::string& scene, const std::string& variant = "",
                               const std::vector<std::string>& settings = {}) {
  return test.runs<Tally>({"crowding/" + scene, variant, settings, true});
}

double mean_density(const std::vector<Tally>& runs, const std::string& area, int from, int to) {
  return mean(each(runs, [&](const Tally& run) { return run.density(area, from, to); }));
}

double per_minute(const std::vector<Tally>& runs, const std::string& line, int from, int to) {
  return mean(each(runs, [&](const Tally& run) { return run.crossings(line, from, to); })) * 60 / (to - from);
}

double greatest_peak(const std::vector<Tally>& runs, PeakKind kind) {
  return greatest(each(runs, [&](const Tally& run) { return run.peak(kind); }));
}

}  // namespace

void expected_shut_gate(Test& test) {
  const std::vector<Tally> runs = for_a_while(test, "turnstile", "shut");
  const double early = mean_density(runs, "front", 230, 240);
  const double late = mean_density(runs, "front", 890, 900);
  test.report("Density in the 16 m² before the gate after 4 minutes", early, "/m²", between(2, 4));
  test.report("After 15 minutes", late, "/m²", between(2, 4));
  // One person who sways across the area's edge changes its density by 1/16 /m².
  test.report("Its rise, in people", 16 * (late - early), "", under(1));
}

void expected_slow_gate(Test& test) {
  for (const int rate : {11, 20}) {
    const std::vector<Tally> runs =
        for_a_while(test, "turnstile", "", {fmt::format("gates.turnstile.per_minute={}", rate)});
    test.report(fmt::format("Density in the 16 m² before the gate, at {} a minute", rate),
                mean_density(runs, "front", 120, 360), "/m²", under(5.5));
    test.report(fmt::format("Greatest density over 4 m², at {} a minute", rate),
                greatest_peak(runs, kernels::peak_density), "/m²", under(5.5));
    test.report(fmt::format("Greatest squeeze, at {} a minute", rate),
                greatest_peak(runs, kernels::peak_load), "N", under(300));
  }
}

void expected_two_way_stair(Test& test) {
  const auto runs = test.runs<Tally>({"crowding/two-way-stair"});
  test.report("Longest time for 100 up and 100 down", greatest(each(runs, &Tally::total_time)), "s",
              at_most(450));
  test.report("Greatest density over 4 m²", greatest_peak(runs, kernels::peak_density), "/m²");
  test.report("Greatest exposure to 7 /m²",
              greatest(each(runs, [](const Tally& run) { return run.person_seconds(kernels::density_7); })),
              "person-seconds", exactly(0));
}

void expected_two_way_door(Test& test) {
  // The limit is about three times what one crowd after the other would need.
  for (const auto& [variant, what, seconds] :
       {std::tuple("", "20 each way through 0.8 m", 90.0), {"crowded", "60 each way through 1 m", 210.0}}) {
    test.report(fmt::format("Longest time for {}", what),
                greatest(each(test.runs<Tally>({"crowding/two-way-door", variant}), &Tally::total_time)), "s",
                at_most(seconds));
  }
}

void expected_lane(Test& test) {
  for (const double seconds : {1.0, 2.0, 5.0}) {
    const std::vector<Tally> runs =
        for_a_while(test, "lane", "", {fmt::format("gates.lane.service_time={}", seconds)});
    test.report(fmt::format("Rate with a service time of {} s", seconds), per_minute(runs, "lane", 10, 130),
                "/min", within(0.05 * 60 / seconds, 60 / seconds));
  }
}

void expected_design_stair(Test& test) {
  test.report("Flow up a 2 m stair",
              per_minute(for_a_while(test, "long-stair", "design"), "stair", 30, 150) / 2, "/(m min)",
              between(50, 66));
}

void expected_locality(Test& test) {
  const double open = per_minute(for_a_while(test, "long-stair"), "stair", 30, 90);
  const double shut = per_minute(for_a_while(test, "long-stair", "far-gate"), "stair", 30, 90);
  test.report("Change in a stair's flow when a gate 18 m beyond it is shut", 100 * (shut / open - 1), "%",
              within(5, 0));
  const double without = mean_density(for_a_while(test, "turnstile"), "front", 60, 180);
  const double with = mean_density(for_a_while(test, "turnstile", "queue-area"), "front", 60, 180);
  test.report("Change in the density at a turnstile when a queue area is drawn", 100 * (with / without - 1),
              "%", within(5, 0));
}

}  // namespace crowdtide::validation
