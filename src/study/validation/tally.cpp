#include "study/validation/tally.h"

#include <algorithm>
#include <span>
#include <utility>

#include "study/validation/statistics.h"

namespace crowdtide::validation {
namespace {

double both_ways(const Reading& reading) {
  return static_cast<double>(reading.forward + reading.backward);
}

}  // namespace

Tally::Tally(Trial& trial) : source_(trial.scene().source) {
  trial.look_each_second();
  while (trial.look()) {
  }
  for (const Measurement& measurement : trial.scene().measurements) {
    std::vector<Reading>& series = readings_.emplace_back();
    for (const Sample& sample : trial.samples()) {
      series.push_back(sample.readings[names_.size()]);
    }
    names_.push_back(measurement.name);
  }
  const Summary summary = trial.summary();
  exposure_ = summary.risk.value_or(Risk{}).site;
  if (summary.people.left == summary.people.requested) {
    total_time_ = summary.last_exit_time.value_or(no_figure);
  }
}

const std::vector<Reading>& Tally::readings(const std::string& name) const {
  const auto found = std::ranges::find(names_, name);
  if (found == names_.end()) {
    throw missing_measurement(source_, name);
  }
  return readings_[found - names_.begin()];
}

double Tally::steady_flow(const std::string& line) const {
  const std::vector<double> counts = each(readings(line), both_ways);
  const auto time_of = [&](double count) {
    const auto after = std::ranges::upper_bound(counts, count);
    return static_cast<double>(after - counts.begin()) - (*after - count) / (*after - *(after - 1));
  };
  const double total = counts.back();
  return total < 10 ? no_figure : 0.8 * total / (time_of(0.9 * total) - time_of(0.1 * total));
}

double Tally::crossings(const std::string& line, int from, int to) const {
  const std::vector<Reading>& series = readings(line);
  return std::cmp_less(to, series.size()) ? both_ways(series[to]) - both_ways(series[from]) : no_figure;
}

double Tally::density(const std::string& area, int from, int to) const {
  const std::span series(readings(area));
  return std::cmp_less(to, series.size()) ? mean(each(series.subspan(from + 1, to - from), &Reading::density))
                                          : no_figure;
}

}  // namespace crowdtide::validation
