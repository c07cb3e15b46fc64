#include "study/validation/record.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "study/validation/statistics.h"

namespace crowdtide::validation {
namespace {

void note_area(const Trial& trial, const Measurement& measurement, AreaRecord& record) {
  const auto second = static_cast<std::size_t>(trial.time() - trial.period() / 2.0);
  record.seconds.resize(second + 1);
  Occupancy& now = record.seconds.back();
  now.room += area(measurement.area) * trial.period();
  const Box box = bounds(measurement.area);
  for (const Agent& agent : trial.agents()) {
    if (agent.position.x >= box.min.x && agent.position.x <= box.max.x && agent.level == measurement.level &&
        contains(measurement.area, agent.position)) {
      now.presence += trial.period();
      now.travel += agent.position - trial.before(agent).position;
      record.emptied = trial.time();
    }
  }
}

/// Returns the fraction of `move`, from 0 to 1, at which it crosses `line`, if it does.
std::optional<double> crossing_of(const Segment& move, const Segment& line) {
  const Point along = line.to - line.from;
  const double from = cross(along, move.from - line.from);
  const double to = cross(along, move.to - line.from);
  if ((from > 0.0) == (to > 0.0)) {
    return std::nullopt;
  }
  const double share = from / (from - to);
  const double place = glm::dot(move.from + (move.to - move.from) * share - line.from, along);
  return place >= 0.0 && place <= glm::dot(along, along) ? std::optional(share) : std::nullopt;
}

/// Records new crossings of a line. `crossed` marks, by id, the people who have crossed it already.
void note_line(const Trial& trial, const Measurement& measurement, std::vector<bool>& crossed,
               LineRecord& record) {
  for (const Agent& agent : trial.agents()) {
    const Agent& before = trial.before(agent);
    if (crossed[agent.id] || (agent.level != measurement.level && before.level != measurement.level)) {
      continue;
    }
    if (const std::optional<double> share =
            crossing_of({before.position, agent.position}, *measurement.line)) {
      crossed[agent.id] = true;
      record.crossings.push_back({trial.time() - (1.0 - *share) * trial.period(), agent.crowd});
    }
  }
}

int nearest_exit(const Scene& scene, const Agent& agent) {
  const auto gap = [&](const Exit& exit) {
    return exit.level != agent.level ? std::numeric_limits<double>::infinity()
                                     : least(each(edges(exit.area), [&](const Segment& edge) {
                                         return distance(edge, agent.position);
                                       }));
  };
  return static_cast<int>(std::ranges::min_element(scene.exits, {}, gap) - scene.exits.begin());
}

/// Records the people who have left. `earlier` holds the agents of the previous observation.
void note_departures(const Trial& trial, const std::vector<Agent>& earlier,
                     std::vector<Departure>& departures) {
  std::vector<Agent> gone;
  std::ranges::set_difference(earlier, trial.agents(), std::back_inserter(gone), {}, &Agent::id, &Agent::id);
  for (const Agent& agent : gone) {
    departures.push_back({trial.time(), agent.crowd, nearest_exit(trial.scene(), agent)});
  }
}

template <class Kind>
const Kind& named(const std::map<std::string, Kind>& records, const std::string& name, const Source& source) {
  if (!records.contains(name)) {
    throw missing_measurement(source, name);
  }
  return records.at(name);
}

}  // namespace

Occupancy& Occupancy::operator+=(const Occupancy& more) {
  room += more.room;
  presence += more.presence;
  travel += more.travel;
  return *this;
}

Occupancy AreaRecord::during(int from, int to) const {
  Occupancy total;
  for (int second = from; second < std::min(to, static_cast<int>(seconds.size())); ++second) {
    total += seconds[second];
  }
  return total;
}

int AreaRecord::seconds_above(double density) const {
  int longest = 0;
  int spell = 0;
  for (const Occupancy& second : seconds) {
    spell = second.density() > density ? spell + 1 : 0;
    longest = std::max(longest, spell);
  }
  return longest;
}

double LineRecord::first() const {
  return crossings.empty() ? no_figure : crossings.front().time;
}

double LineRecord::flow() const {
  return crossings.size() < 2 ? no_figure
                              : static_cast<double>(crossings.size() - 1) / (crossings.back().time - first());
}

Record::Record(Trial& trial, const std::function<void()>& also) : source_(trial.scene().source) {
  const std::vector<Measurement>& measurements = trial.scene().measurements;
  std::vector<std::vector<bool>> crossed(measurements.size(), std::vector<bool>(trial.people()));
  for (std::vector<Agent> earlier = trial.agents(); trial.look(); earlier = trial.agents()) {
    for (std::size_t index = 0; index < measurements.size(); ++index) {
      if (const Measurement& measurement = measurements[index]; measurement.line) {
        note_line(trial, measurement, crossed[index], lines_[measurement.name]);
      } else {
        note_area(trial, measurement, areas_[measurement.name]);
      }
    }
    note_departures(trial, earlier, departures_);
    also();
  }
  for (auto& [name, record] : lines_) {
    std::ranges::stable_sort(record.crossings, {}, &Crossing::time);
  }
  const Summary summary = trial.summary();
  if (summary.people.left == summary.people.requested) {
    total_time_ = summary.last_exit_time.value_or(no_figure);
  }
  stalls_ = static_cast<int>(summary.stalls.size());
}

const AreaRecord& Record::area(const std::string& name) const {
  return named(areas_, name, source_);
}

const LineRecord& Record::line(const std::string& name) const {
  return named(lines_, name, source_);
}

double Record::count_by_exit(int exit) const {
  return static_cast<double>(std::ranges::count(departures_, exit, &Departure::exit));
}

double mean_time(std::span<const Record> runs) {
  return mean(each(runs, &Record::total_time));
}

double mean_flow(std::span<const Record> runs, const std::string& line) {
  return mean(each(runs, [&](const Record& run) { return run.line(line).flow(); }));
}

}  // namespace crowdtide::validation
