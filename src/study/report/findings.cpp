#include <algorithm>

#include "scene/text/display.h"
#include "study/report/sections.h"

namespace crowdtide::report {
namespace {

using page::Html;
using page::markup;
using page::Tone;

/// The crowd pressure, in 1/s², at which crowd turbulence set in at Mina in 2006.
constexpr double turbulence = 0.02;

struct Verdict {
  const char* words;
  Tone tone;
};

/// Summarises a run's risk. The verdict states what was found, and never claims that a plan is safe.
Verdict verdict_on(const Trial& trial) {
  if (!trial.risk) {
    return {"Risk was not measured", Tone::plain};
  }
  const double density = worst_density(trial);
  if (density >= 7) {
    return {"Crush densities found", Tone::bad};
  }
  if (density >= 5) {
    return {"Dangerous densities found", Tone::bad};
  }
  if (density >= 4 || trial.risk->site.hazards[Hazard::density_5].most_people > 0) {
    return {"Close to dangerous densities", Tone::caution};
  }
  // Those who are not yet due are not in a queue.
  const std::int64_t not_due = trial.headcount().waiting - trial.samples.back().queued_outside;
  if (trial.coverage.kept_outside - static_cast<double>(not_due) >
      ensemble::few_people(trial.coverage.requested)) {
    return {"No dangerous density inside, but people were kept outside", Tone::caution};
  }
  if (!trial.summary || trial.headcount().left < trial.headcount().requested) {
    return {"No dangerous density by the time the run ended", Tone::plain};
  }
  return {"No dangerous density found", Tone::good};
}

Html finding(const char* topic, const std::string& text) {
  return markup("<strong>{}.</strong> {}", topic, text);
}

std::string when_and_where(const Trial& trial, const Peak& peak) {
  const Scene& scene = trial.scene();
  return fmt::format("between {} and {}, {}", time_text(scene, peak.time),
                     time_text(scene, std::min(peak.time + kernels::window_samples, trial.end())),
                     describe_position(scene, peak.position, peak.level));
}

Html densest_place(const Trial& trial) {
  const Peak& peak = trial.risk->site.peaks[PeakKind::peak_density];
  if (peak.value == 0) {
    return finding("Densest 4 m²", "Nobody was on the site for long enough to measure it.");
  }
  return finding("Densest 4 m²", fmt::format("The crowd reached {:.1f} people per m² {}.", peak.value,
                                             when_and_where(trial, peak)));
}

/// Describes how many people were in `state`, when, and for how long. At least one must have been.
std::string exposure_text(const Trial& trial, Hazard hazard, const char* state) {
  const HazardExposure& hazard_exposure = trial.risk->site.hazards[hazard];
  const Exposed& exposed = trial.risk->exposed[hazard];
  const Scene& scene = trial.scene();
  const std::string period = hazard_exposure.first == hazard_exposure.last
                                 ? fmt::format("at {}", time_text(scene, *hazard_exposure.first))
                                 : fmt::format("between {} and {}", time_text(scene, *hazard_exposure.first),
                                               time_text(scene, *hazard_exposure.last));
  if (!trial.summary) {
    return fmt::format("Up to {} at once were {} {}.", people_text(hazard_exposure.most_people), state,
                       period);
  }
  return fmt::format("{} {} {} {}{}. The longest unbroken spell was {}.", people_text(exposed.people),
                     exposed.people == 1 ? "was" : "were", state, period,
                     hazard_exposure.most_people < exposed.people
                         ? fmt::format(", up to {} at once", count_text(hazard_exposure.most_people))
                         : "",
                     span_text(exposed.longest_spell));
}

void add_densities(const Trial& trial, std::vector<Html>& items) {
  const Exposure& site = trial.risk->site;
  items.push_back(densest_place(trial));
  if (site.hazards[Hazard::density_5].most_people == 0) {
    items.push_back(finding("Danger", "Nobody was in a crowd of 5 per m² or more."));
    return;
  }
  const std::string danger = exposure_text(trial, Hazard::density_5, "in a crowd of 5 per m² or more");
  items.push_back(
      finding("Danger", fmt::format("{} Such a crowd, in which people may stumble and fall, covered "
                                    "up to {} m².",
                                    danger, whole_text(std::max(site.area_5, 1.0)))));
  if (site.hazards[Hazard::density_7].most_people > 0) {
    const std::string crush = exposure_text(trial, Hazard::density_7, "in a crowd of 7 per m² or more");
    items.push_back(worst_density(trial) < 7
                        ? finding("Brief peaks", crush)
                        : finding("Crush", crush + " A crowd that dense moves as one mass, and nobody in it "
                                                   "can choose their way."));
  }
}

/// N/m. A smaller load is that of a few people leaning, and is left to the figures.
constexpr double notable_barrier_load = 1000;

void add_forces(const Trial& trial, std::vector<Html>& items) {
  const Exposure& site = trial.risk->site;
  if (const Peak& peak = site.peaks[PeakKind::peak_pressure]; peak.value >= turbulence) {
    items.push_back(finding(
        "Swaying",
        fmt::format(
            "Crowd pressure reached {:.3f} /s² {}. In one recorded disaster, "
            "uncontrolled waves began at {} /s². A packed crowd that sets off or halts also reads high.",
            peak.value, when_and_where(trial, peak), turbulence)));
  }
  if (site.hazards[Hazard::load_600].most_people > 0) {
    const Peak& peak = site.peaks[PeakKind::peak_load];
    items.push_back(finding(
        "Squeezing",
        fmt::format(
            "{} The greatest load was {} N {}. Simulated newtons show exposure, and predict no injury.",
            exposure_text(trial, Hazard::load_600, "squeezed with 600 N or more"), whole_text(peak.value),
            when_and_where(trial, peak))));
  }
  if (const Peak& peak = site.peaks[PeakKind::peak_barrier_load];
      trial.risk->has_barrier_load && peak.value >= notable_barrier_load) {
    items.push_back(finding(
        "Barriers",
        fmt::format(
            "The greatest load on a metre of wall or gate was {} N {}. "
            "This figure has not been checked against measurements, so do not design a barrier by it.",
            whole_text(peak.value), when_and_where(trial, peak))));
  }
}

std::string waiting_text(const Trial& trial) {
  const Risk& risk = *trial.risk;
  const HazardExposure& held = risk.site.hazards[Hazard::congestion];
  std::string text = held.most_people == 0 ? "Nobody was held up."
                                           : fmt::format("Up to {} at once were held up, the most at {}.",
                                                         people_text(held.most_people),
                                                         time_text(trial.scene(), held.most_time));
  if (risk.held_up.longest > 0) {
    text += fmt::format(" The average person was held up for {}, and the worst off for {}.",
                        span_text(risk.held_up.mean), span_text(risk.held_up.longest));
  }
  if (trial.dangers.congested_cells > 0) {
    text += fmt::format(" About {} m² had over 4 per m² for more than a tenth of the run.",
                        count_text(trial.dangers.congested_cells));
  }
  return text;
}

void add_queues(const Trial& trial, std::vector<Html>& items) {
  const Scene& scene = trial.scene();
  const Sample& longest = *std::ranges::max_element(trial.samples, {}, &Sample::queued_outside);
  // A few people whose entry spot is briefly occupied do not count as a queue.
  if (longest.queued_outside >= 10) {
    items.push_back(finding(
        "Queue outside", fmt::format("Up to {} found no room to come in, the most at {}. That crowd is "
                                     "not simulated, so its risk is in none of these figures.",
                                     people_text(longest.queued_outside), time_text(scene, longest.time))));
  }
  if (trial.summary && !trial.summary->stalls.empty()) {
    const std::vector<Stall>& stalls = trial.summary->stalls;
    const Stall& stall = *std::ranges::max_element(stalls, {}, &Stall::people);
    items.push_back(finding(
        "Standstill",
        fmt::format("{} with an open way got less than 1 m in a minute, {}, from {} for {}.{}",
                    people_text(stall.people), describe_position(scene, stall.position, stall.level),
                    time_text(scene, stall.start), span_text(stall.duration),
                    stalls.size() > 1 ? fmt::format(" That is the largest of {}.", stalls.size()) : "")));
  }
}

std::string outcome_text(const Trial& trial) {
  const Headcount& people = trial.headcount();
  std::string text;
  if (people.left == people.requested && trial.summary && trial.summary->last_exit_time) {
    text = fmt::format("All of the {} reached an exit, the last {} {}.", people_text(people.left),
                       trial.scene().clock ? "at" : "after",
                       time_text(trial.scene(), *trial.summary->last_exit_time));
  } else {
    text = fmt::format(
        "When the run ended at {}, {} of the {} had reached an exit, {} were on the site and {} had not come "
        "in. "
        "What would happen next is not known.",
        time_text(trial.scene(), trial.end()), count_text(people.left), people_text(people.requested),
        count_text(people.present), count_text(people.waiting));
  }
  if (trial.risk && trial.risk->journey.people > 0) {
    text += fmt::format(" Half of the finished journeys took up to {}, and the longest {}.",
                        span_text(trial.risk->journey.median), span_text(trial.risk->journey.longest));
  }
  return text;
}

Html zone_table(const Trial& trial) {
  const std::vector<DangerZone>& zones = trial.dangers.zones;
  std::vector<std::vector<Html>> rows;
  for (const DangerZone& zone : std::span(zones).first(std::min(zones.size(), most_zones_shown))) {
    rows.push_back({markup("<span class=\"zone\">{:c}</span>", 'A' + static_cast<int>(rows.size())),
                    describe_position(trial.scene(), zone.peak.position, zone.peak.level),
                    time_text(trial.scene(), zone.first), time_text(trial.scene(), zone.last),
                    span_text(zone.seconds), count_text(zone.most_cells),
                    zone.peak.value >= 7 ? "7 or more" : "5 to 7"});
  }
  using enum page::Align;
  return page::table({{"Zone"},
                      {"Its densest spot"},
                      {"From", right},
                      {"Until", right},
                      {"For", right},
                      {"Largest area, m²", right},
                      {"Local density, people\u00a0per\u00a0m²", right}},
                     rows) +
         markup(
             "<p class=\"note\">Danger zones had a local density of 5 per m² or more for 10 s, and are "
             "lettered on the maps.{}</p>",
             zones.size() > rows.size()
                 ? fmt::format(" These are the densest {} of {}.", rows.size(), zones.size())
                 : "");
}

Html card(const Trial& trial, bool is_alone) {
  std::vector<Html> items;
  if (!trial.summary) {
    items.push_back(finding("Unfinished",
                            "The run was cut off. Figures by person are missing, and the rest "
                            "covers only what was recorded."));
  }
  if (trial.risk) {
    add_densities(trial, items);
    add_forces(trial, items);
    items.push_back(finding("Congestion", waiting_text(trial)));
  } else {
    items.push_back(
        finding("Older run file", "It has no maps and no exposure. Run the scene again to get them."));
    if (trial.summary) {
      items.push_back(
          finding("Momentary density", fmt::format("At its greatest it was {:.1f} people per m². That tends "
                                                   "to read higher than the 10 s means of newer runs.",
                                                   trial.summary->peak_density)));
    }
  }
  add_queues(trial, items);
  items.push_back(finding("Outcome", outcome_text(trial)));
  const Verdict verdict = verdict_on(trial);
  const Html heading =
      is_alone ? Html(verdict.words) : trial.label + Html(" ") + page::badge(verdict.words, verdict.tone);
  return markup("<article class=\"card {}\"><h3>{}</h3>\n{}{}</article>\n",
                verdict.tone == Tone::bad ? "alarm" : "", heading, page::bullets(items),
                trial.dangers.zones.empty() ? Html() : zone_table(trial));
}

/// The smallest difference in the densest 4 m² that is worth a remark, in persons/m².
constexpr double least_difference = 0.1;

double densest(const Trial& trial) {
  return trial.risk->site.peaks[PeakKind::peak_density].value;
}

/// Says why `trial` may only seem to be less dense than a denser run. Gives nothing if it compares fairly.
std::optional<std::string> unfair_advantage(const Trial& trial, Trials trials) {
  for (const Trial& other : trials) {
    if (trial.risk && other.risk && densest(other) - densest(trial) >= least_difference) {
      if (auto reason =
              ensemble::unfair_advantage({trial.label, {&trial.coverage, 1}},
                                         {other.label, {&other.coverage, 1}}, ensemble::Bias::slight)) {
        return reason;
      }
    }
  }
  return std::nullopt;
}

/// Names the densest and the least dense run, or says why the runs cannot be compared. Empty if they are
/// alike.
Html extremes(Trials trials) {
  std::string reasons;
  for (const Trial& trial : trials) {
    if (const std::optional<std::string> reason = unfair_advantage(trial, trials)) {
      reasons += fmt::format("{}{}", reasons.empty() ? "" : "; ", *reason);
    }
  }
  if (!reasons.empty()) {
    return markup(
        "<strong>No verdict:</strong> {}. Such figures cannot be compared fairly, so a lower density does "
        "not "
        "show a safer plan. ",
        reasons);
  }
  if (!std::ranges::all_of(trials, [](const Trial& trial) { return trial.risk.has_value(); })) {
    return {};
  }
  const auto [least, most] = std::ranges::minmax_element(trials, {}, densest);
  return densest(*most) - densest(*least) < least_difference
             ? Html()
             : markup(
                   "The crowd got densest in <strong>{}</strong>, with {:.1f} people per m², and least dense "
                   "in <strong>{}</strong>, with {:.1f}. ",
                   most->label, densest(*most), least->label, densest(*least));
}

Html overview(Trials trials) {
  std::vector<std::vector<Html>> rows;
  for (const Trial& trial : trials) {
    const Verdict verdict = verdict_on(trial);
    std::vector<Html>& row = rows.emplace_back(7, Html("–"));
    row[0] = trial.label;
    row[1] = page::badge(verdict.words, verdict.tone);
    if (trial.risk) {
      const Exposure& site = trial.risk->site;
      row[2] = fmt::format("{:.1f}", site.peaks[PeakKind::peak_density].value);
      row[3] = count_text(site.hazards[Hazard::density_5].most_people);
      row[4] = count_text(site.hazards[Hazard::density_7].most_people);
    }
    row[5] =
        fmt::format("{} of {}", count_text(trial.headcount().left), count_text(trial.headcount().requested));
    row[6] = whole_text(trial.coverage.kept_outside);
  }
  using enum page::Align;
  return page::table({{"Run"},
                      {"Found"},
                      {"Densest\u00a04\u00a0m², people\u00a0per\u00a0m²", right},
                      {"Most people at once in\u00a05\u00a0per\u00a0m²", right},
                      {"Most people at once in\u00a07\u00a0per\u00a0m²", right},
                      {"People who reached an exit", right},
                      {"People kept outside for over a minute", right}},
                     rows) +
         page::paragraph(extremes(trials) +
                         markup("Each run is one draw of chance, so a small difference between two may mean "
                                "nothing. <code>crowdtide compare</code> ranks plans over many draws."));
}

}  // namespace

Html findings(Trials trials) {
  Html html = page::paragraph(markup(
      "These are results of a simulation, to be weighed with its <a href=\"#assumptions\">assumptions and "
      "limits</a>. They count people who were exposed to a hazard, and never injuries."));
  if (trials.size() > 1) {
    html += overview(trials);
  }
  for (const Trial& trial : trials) {
    html += card(trial, trials.size() == 1);
  }
  return html;
}

}  // namespace crowdtide::report
