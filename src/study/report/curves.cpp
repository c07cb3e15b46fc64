#include <functional>
#include <map>

#include "scene/site/shape_context.h"
#include "study/page/chart.h"
#include "study/report/events.h"
#include "study/report/sections.h"

namespace crowdtide::report {
namespace {

using page::Html;

constexpr std::size_t most_measurement_charts = 12;
/// Limit on numbered event markers, since no more fit above a chart.
constexpr std::size_t most_marked_moments = 24;

struct Curve {
  std::string name;
  std::function<Polyline(const Trial&)> points;
};

/// The subject of one chart. With one run, all its curves are drawn. With several runs, only the first curve
/// is drawn, once per run.
struct Topic {
  std::string title;
  std::string unit;
  std::vector<Curve> curves;
  std::vector<page::Mark> limits{};
};

/// Leaves out the samples for which `value` gives nothing.
Curve sampled(std::string name, const std::function<std::optional<double>(const Sample&)>& value) {
  return {std::move(name), [value](const Trial& trial) {
            Polyline points;
            for (const Sample& sample : trial.samples) {
              if (const std::optional<double> y = value(sample)) {
                points.emplace_back(sample.time, *y);
              }
            }
            return points;
          }};
}

Curve peaks(std::string name, PeakKind which) {
  return sampled(std::move(name), [which](const Sample& sample) {
    const bool recorded = which != PeakKind::peak_barrier_load || sample.risk.has_barrier_load;
    return sample.risk.peaks.empty() || !recorded ? std::nullopt
                                                  : std::optional(sample.risk.peaks[0][which].value);
  });
}

Curve exposed(std::string name, Hazard hazard) {
  return sampled(std::move(name), [hazard](const Sample& sample) {
    return sample.risk.readings.empty() ? std::nullopt
                                        : std::optional<double>(sample.risk.readings[0].exposed[hazard]);
  });
}

Curve area_density(const std::string& measurement) {
  return {"", [measurement](const Trial& trial) {
            const std::optional<int> index = index_of(trial.scene().measurements, measurement);
            const auto density = [&](const Sample& sample) { return sample.readings[*index].density; };
            return index && !trial.scene().measurements[*index].line ? sampled("", density).points(trial)
                                                                     : Polyline();
          }};
}

/// The flow across a line in persons per minute, averaged over 10 or 60 samples to smooth it.
Curve line_flow(std::string name, const std::string& measurement, int forward, int backward) {
  return {std::move(name), [=](const Trial& trial) {
            Polyline points;
            const std::optional<int> index = index_of(trial.scene().measurements, measurement);
            const std::size_t stride = trial.end() < 600 ? 10 : 60;
            for (std::size_t i = stride; index && i < trial.samples.size(); i += stride) {
              const Sample& from = trial.samples[i - stride];
              const Sample& to = trial.samples[i];
              const std::int64_t people =
                  forward * (to.readings[*index].forward - from.readings[*index].forward) +
                  backward * (to.readings[*index].backward - from.readings[*index].backward);
              points.emplace_back((from.time + to.time) / 2,
                                  60 * static_cast<double>(people) / (to.time - from.time));
            }
            return points;
          }};
}

std::vector<Topic> site_topics() {
  return {
      {"Densest 4 m²",
       "People per m², over 10 s",
       {peaks("", PeakKind::peak_density)},
       {{5, "Danger"}, {7, "Crush"}}},
      {"People in a crowd of 5 per m² or more", "People", {exposed("", Hazard::density_5)}},
      {"People in a crowd of 7 per m² or more", "People", {exposed("", Hazard::density_7)}},
      {"The greatest crowd pressure", "1/s²", {peaks("", PeakKind::peak_pressure)}, {{0.02, "Turbulence"}}},
      {"The greatest load on one person",
       "Simulated newtons",
       {peaks("", PeakKind::peak_load)},
       {{600, "600 N"}}},
      {"The greatest load on a metre of wall or gate",
       "Simulated newtons",
       {peaks("", PeakKind::peak_barrier_load)}},
      {"People on the site", "People", {sampled("", [](const Sample& at) { return at.people.present; })}},
      {"People held up", "People", {exposed("", Hazard::congestion)}},
      {"People queuing outside", "People", {sampled("", [](const Sample& at) { return at.queued_outside; })}},
      {"People who have reached an exit", "People", {sampled("", [](const Sample& at) {
         return at.people.left;
       })}}};
}

std::vector<Topic> measurement_topics(Trials trials) {
  std::vector<Topic> topics;
  for (const Trial& trial : trials) {
    for (const Measurement& measurement : trial.scene().measurements) {
      const std::string& name = measurement.name;
      Topic topic =
          measurement.line
              ? Topic{fmt::format("Flow over “{}”", name),
                      "Persons/min",
                      {line_flow("Both ways", name, 1, 1), line_flow("Forward", name, 1, 0),
                       line_flow("Backward", name, 0, 1)}}
              : Topic{fmt::format("Mean density in “{}”", name), "People per m²", {area_density(name)}};
      if (std::ranges::find(topics, topic.title, &Topic::title) == topics.end()) {
        topics.push_back(std::move(topic));
      }
    }
  }
  return topics;
}

std::vector<page::Series> series_of(const Topic& topic, Trials trials) {
  std::vector<page::Series> series;
  if (trials.size() == 1) {
    for (const Curve& curve : topic.curves) {
      series.push_back({curve.name, curve.points(trials.front())});
    }
    return series;
  }
  for (const Trial& trial : trials) {
    // The palette repeats after eight colours, so every second set of eight is dashed.
    series.push_back({trial.label, topic.curves.front().points(trial),
                      series.size() / 8 % 2 == 0 ? page::Stroke::line : page::Stroke::dashed});
  }
  return series;
}

bool is_blank(const page::Series& series) {
  return std::ranges::all_of(series.points, [](Point point) { return point.y == 0; });
}

/// Maps a time and an event's description to the runs in which that event happens then.
using Timetable = std::map<double, std::map<std::string, std::vector<std::string>>>;

Timetable timetable_of(Trials trials) {
  Timetable timetable;
  for (const Trial& trial : trials) {
    for (const Event& event : events_of(trial)) {
      std::vector<std::string>& runs = timetable[event.time][event.what];
      if (runs.empty() || runs.back() != trial.label) {
        runs.push_back(trial.label);
      }
    }
  }
  return timetable;
}

Html timetable_table(const Timetable& timetable, Trials trials, bool by_the_clock) {
  std::vector<std::vector<Html>> rows;
  for (const auto& [time, happenings] : timetable) {
    Html text;
    for (const auto& [what, runs] : happenings) {
      text += runs.size() == trials.size() ? what + ". " : fmt::format("{} (in {}). ", what, listed(runs));
    }
    rows.push_back({std::to_string(rows.size() + 1),
                    by_the_clock ? time_text(trials.front().scene(), time) : span_text(time), text});
  }
  return page::table(
      {{"Mark", page::Align::right}, {"Time", page::Align::right}, {"Timetable, as marked above each chart"}},
      rows);
}

page::Axis time_axis(Trials trials, const Timetable& timetable) {
  page::Axis axis{.min = 0, .max = 0, .time = true, .clock = trials.front().scene().clock};
  for (const Trial& trial : trials) {
    axis.max = std::max(*axis.max, trial.end());
    axis.clock = trial.scene().clock == axis.clock ? axis.clock : std::nullopt;
  }
  const std::size_t every = (timetable.size() + most_marked_moments - 1) / most_marked_moments;
  for (std::size_t number = 0; const auto& moment : timetable) {
    if (number++ % every == 0) {
      axis.marks.push_back({moment.first, std::to_string(number)});
    }
  }
  return axis;
}

}  // namespace

Html curves(Trials trials) {
  const Timetable timetable = timetable_of(trials);
  const page::Axis time = time_axis(trials, timetable);
  std::vector<Topic> topics = site_topics();
  std::vector<Topic> measurements = measurement_topics(trials);
  const std::size_t charted = std::min(measurements.size(), most_measurement_charts);
  topics.insert(topics.end(), measurements.begin(),
                measurements.begin() + static_cast<std::ptrdiff_t>(charted));

  Html html;
  std::vector<Html> charts;
  for (const Topic& topic : topics) {
    page::Chart chart{
        topic.title, time, {.label = topic.unit, .marks = topic.limits}, series_of(topic, trials)};
    if (std::ranges::all_of(chart.series, is_blank)) {
      continue;
    }
    if (&topic == &topics.front()) {
      chart.width = 960;
      chart.height = 340;
      html += page::draw(chart);
    } else {
      chart.height = 240;
      charts.push_back(page::draw(chart));
    }
  }
  if (!timetable.empty()) {
    html += timetable_table(timetable, trials, time.clock.has_value());
  }
  html += page::side_by_side(charts);
  if (charted < measurements.size()) {
    html += page::paragraph(
        fmt::format("Only the first {} of {} measurements have a chart. The tables have them all.", charted,
                    measurements.size()));
  }
  return html;
}

}  // namespace crowdtide::report
