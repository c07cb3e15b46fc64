#include <functional>
#include <numeric>

#include "engine/risk/assess.h"
#include "scene/text/display.h"
#include "study/report/sections.h"
#include "study/summary/line_flow.h"

namespace crowdtide::report {
namespace {

using page::Html;
using page::markup;
using Rows = std::vector<std::vector<Html>>;
using enum page::Align;

/// The most runs shown as table columns, since no more fit on paper.
constexpr std::size_t most_runs_abreast = 8;

struct Figure {
  std::string name;
  std::function<std::string(const Risk&)> text;
  bool by_person = false;  ///< Needs per-person data, which only a finished run has.
};

struct Group {
  const char* heading;
  std::vector<Figure> figures;
};

std::string peak_text(const Exposure& exposure, PeakKind which) {
  const double value = exposure.peaks[which].value;
  return which == PeakKind::peak_load
             ? whole_text(value)
             : fmt::format("{:.{}f}", value, which == PeakKind::peak_pressure ? 3 : 1);
}

std::string barrier_load_text(const Risk& risk, const Exposure& exposure) {
  return risk.has_barrier_load ? whole_text(exposure.peaks[PeakKind::peak_barrier_load].value)
                               : "not recorded";
}

std::string person_minutes(const Exposure& exposure, Hazard hazard) {
  const double minutes = exposure.hazards[hazard].person_seconds / 60;
  // A small but non-zero exposure must not be rounded to 0.
  return minutes > 0 && minutes < 10 ? fmt::format("{:.1f}", std::max(minutes, 0.1)) : whole_text(minutes);
}

Figure peak(const char* name, PeakKind which) {
  return {name, [which](const Risk& risk) { return peak_text(risk.site, which); }};
}

Group hazard_group(const char* heading, Hazard hazard) {
  return {heading,
          {{"People", [=](const Risk& risk) { return count_text(risk.exposed[hazard].people); }, true},
           {"Most people at once",
            [=](const Risk& risk) { return count_text(risk.site.hazards[hazard].most_people); }},
           {"Person-minutes", [=](const Risk& risk) { return person_minutes(risk.site, hazard); }},
           {"Longest spell", [=](const Risk& risk) { return span_text(risk.exposed[hazard].longest_spell); },
            true}}};
}

Group service_group() {
  Group group{"Level of service, share of time", {}};
  for (const char* name : {"A: free", "B", "C", "D", "E: at capacity", "F: jammed"}) {
    group.figures.push_back({name, [level = group.figures.size()](const Risk& risk) {
                               const auto& service = risk.site.service;
                               const double all = std::max(std::reduce(service.begin(), service.end()), 1.0);
                               return fmt::format("{:.0f} %", 100 * service[level] / all);
                             }});
  }
  return group;
}

Figure duration(const char* name, Times Risk::* which, double Times::* figure) {
  return {name,
          [=](const Risk& risk) { return (risk.*which).people > 0 ? span_text(risk.*which.*figure) : "–"; },
          true};
}

std::vector<Group> site_groups() {
  return {{"At the worst place and time",
           {peak("Densest 4 m², people per m²", PeakKind::peak_density),
            peak("Crowd pressure, 1/s²", PeakKind::peak_pressure),
            peak("Load on one person, N", PeakKind::peak_load),
            {"Load on a metre of wall or gate, N",
             [](const Risk& risk) { return barrier_load_text(risk, risk.site); }},
            {"Area at 5 per m² or more, m²", [](const Risk& risk) { return whole_text(risk.site.area_5); }},
            {"Area at 7 per m² or more, m²", [](const Risk& risk) { return whole_text(risk.site.area_7); }}}},
          service_group(),
          hazard_group("In a crowd of 5 per m² or more", Hazard::density_5),
          hazard_group("In a crowd of 7 per m² or more", Hazard::density_7),
          hazard_group("Squeezed with 600 N or more", Hazard::load_600),
          hazard_group("Squeezed with 1,100 N or more", Hazard::load_1100),
          {"Times for one person",
           {duration("Finished journey, median", &Risk::journey, &Times::median),
            duration("Finished journey, 95 % within", &Risk::journey, &Times::percentile_95),
            duration("Held up, mean", &Risk::held_up, &Times::mean),
            duration("Held up, longest", &Risk::held_up, &Times::longest),
            duration("Queuing outside, mean", &Risk::outside, &Times::mean),
            duration("Queuing outside, longest", &Risk::outside, &Times::longest)}}};
}

Html site_table(const Group& group, Trials trials) {
  std::vector<page::Column> columns{{group.heading}};
  for (const Trial& trial : trials) {
    columns.push_back({trials.size() > 1 ? trial.label : "", right});
  }
  Rows rows;
  for (const Figure& figure : group.figures) {
    rows.push_back({figure.name});
    for (const Trial& trial : trials) {
      const bool known = trial.risk && (trial.summary || !figure.by_person);
      rows.back().emplace_back(known ? figure.text(*trial.risk) : "–");
    }
  }
  return markup("<div class=\"group\">{}</div>", page::table(columns, rows));
}

Html site_tables(Trials trials) {
  std::vector<Html> tables;
  for (const Group& group : site_groups()) {
    tables.push_back(site_table(group, trials));
  }
  return trials.size() <= 2 ? page::side_by_side(tables)
                            : std::accumulate(tables.begin(), tables.end(), Html());
}

/// A table with a row for each place and run, in which the rows of one place stay together.
class PlaceTable {
 public:
  PlaceTable(Trials trials, const char* kind, const std::vector<const char*>& headings)
      : names_runs_(trials.size() > 1), columns_{{kind}} {
    if (names_runs_) {
      columns_.push_back({"Run"});
    }
    for (const char* heading : headings) {
      columns_.push_back({heading, right});
    }
  }

  void add(const std::string& place, const Trial& trial, std::vector<Html> cells) {
    if (names_runs_) {
      cells.insert(cells.begin(), trial.label);
    }
    const auto last = std::find(places_.rbegin(), places_.rend(), place);
    cells.insert(cells.begin(), last == places_.rend() ? place : "");
    const auto at = last == places_.rend() ? std::ssize(places_) : last.base() - places_.begin();
    places_.insert(places_.begin() + at, place);
    rows_.insert(rows_.begin() + at, std::move(cells));
  }

  /// Returns empty HTML if the table has no rows.
  [[nodiscard]] Html html(const char* heading, const char* note) const {
    return rows_.empty() ? Html()
                         : markup(R"(<h3>{}</h3><div class="places">{}</div><p class="note">{}</p>)", heading,
                                  page::table(columns_, rows_), note);
  }

 private:
  bool names_runs_;
  std::vector<page::Column> columns_;
  std::vector<std::string> places_;
  Rows rows_;
};

Html area_tables(Trials trials) {
  PlaceTable areas(trials, "Area",
                   {"Densest 4\u00a0m², people\u00a0per\u00a0m²", "Crowd pressure, 1/s²", "Load, N",
                    "Barrier load, N/m", "Person-minutes at\u00a05\u00a0per\u00a0m²",
                    "Person-minutes at\u00a07\u00a0per\u00a0m²", "Person-minutes at\u00a0600\u00a0N"});
  PlaceTable censuses(
      trials, "Area",
      {"MAX, people", "D(≥5), cells", "D(≥7), cells", "ADen, people\u00a0per\u00a0m²", "ACon, people"});
  for (const Trial& trial : trials) {
    if (!trial.risk) {
      continue;
    }
    const auto add_census = [&](const std::string& place, const Census& census) {
      if (census.minutes > 0) {
        censuses.add(place, trial,
                     {count_text(census.fullest_cell), count_text(census.cells_5), count_text(census.cells_7),
                      fmt::format("{:.2f}", census.mean_density), whole_text(census.mean_congested)});
      }
    };
    add_census("Whole site", trial.risk->site.census);
    for (std::size_t i = 0; const int index : measured_areas(trial.scene())) {
      const std::string& name = trial.scene().measurements[index].name;
      const Exposure& area = trial.risk->areas[i++];
      areas.add(name, trial,
                {peak_text(area, PeakKind::peak_density), peak_text(area, PeakKind::peak_pressure),
                 peak_text(area, PeakKind::peak_load), barrier_load_text(*trial.risk, area),
                 person_minutes(area, Hazard::density_5), person_minutes(area, Hazard::density_7),
                 person_minutes(area, Hazard::load_600)});
      add_census(name, area.census);
    }
  }
  return areas.html("Measurement areas",
                    "Density, crowd pressure and loads are the greatest of the run. Person-minutes count the "
                    "time at that level or above.") +
         censuses.html("Counts once a minute",
                       "The metrics of Zhao (2016). MAX is the most people in one square metre. D counts the "
                       "cells of 1 m² with at least 5 people, or 7, over all minutes. ADen is the mean "
                       "density, and ACon "
                       "the mean number of people held up. A count in one square metre is noisy.");
}

Html line_table(Trials trials) {
  PlaceTable lines(
      trials, "Line",
      {"Length, m", "Forward, people", "Backward, people", "Busiest minute, from",
       "Busiest minute, persons/min", "Busiest minute, persons/(m\u00a0s)", "Regional density, persons/m²"});
  for (const Trial& trial : trials) {
    const std::vector<Measurement>& measurements = trial.scene().measurements;
    for (int index = 0; index < std::ssize(measurements); ++index) {
      if (measurements[index].line) {
        const Reading& total = trial.samples.back().readings[index];
        const std::optional<LineFlow> flow = busiest_minute(trial.scene(), trial.samples, index);
        lines.add(measurements[index].name, trial,
                  {fmt::format("{:.2f}", length(*measurements[index].line)), count_text(total.forward),
                   count_text(total.backward), flow ? time_text(trial.scene(), flow->from) : "–",
                   flow ? whole_text(flow->per_minute) : "–",
                   flow ? fmt::format("{:.2f}", flow->specific_flow) : "–",
                   fmt::format("{:.2f}", regional_density(trial.scene(), trial.samples, index).mean)});
      }
    }
  }
  return lines.html(
      "Measurement lines",
      "The busiest minute is the 60 s with the most crossings, both ways together. Its flow per metre is "
      "over the line's whole length, with any part that lies in a wall. Regional density is the whole run's "
      "flow divided by the line's length and the free walking speed. Despite its name it is a flow: it reads "
      "zero at a standstill, when the danger is greatest.");
}

}  // namespace

Html figures(Trials trials) {
  Html html;
  if (std::ranges::any_of(trials, [](const Trial& trial) { return trial.risk.has_value(); })) {
    const std::size_t batches = (trials.size() + most_runs_abreast - 1) / most_runs_abreast;
    for (std::size_t batch = 0; batch < batches; ++batch) {
      const std::size_t first = trials.size() * batch / batches;
      html += site_tables(trials.subspan(first, trials.size() * (batch + 1) / batches - first));
    }
  } else {
    html += page::paragraph("Risk was not measured.");
  }
  return html + area_tables(trials) + line_table(trials);
}

}  // namespace crowdtide::report
