#include <algorithm>
#include <functional>

#include "study/report/sections.h"

namespace crowdtide::report {
namespace {

using page::Html;
using page::markup;

std::string preset_text(const Trial& trial) {
  const std::string& preset = trial.scene().model.preset;
  return fmt::format("“{}”: {}", preset,
                     preset == "design"
                         ? "flows are held down to the cautious values of design guides"
                         : "flows are those of able volunteers in laboratories, which are higher "
                           "than design guides allow");
}

std::string model_text(const Trial& trial) {
  const Scene& scene = trial.scene();
  return fmt::format("Steering “{}”, {} the density filter; bodies of {} N/m; steps of {} s",
                     scene.model.steering, scene.model.density_filter ? "with" : "without",
                     whole_text(scene.model.body.stiffness), scene.time_step);
}

/// Says who may push, since the densities and loads depend on that more than on anything else.
std::string urgency_text(const Trial& trial) {
  std::vector<std::string> parts;
  for (const Crowd& crowd : trial.scene().crowds) {
    double most = 0.0;
    for (const UrgencyChange& change : crowd.urgency) {
      most = std::max(most, change.level);
    }
    if (most > 0.0) {
      parts.push_back(fmt::format("“{}” has an urgency of up to {}", crowd.name, most));
    }
    if (crowd.urgent_after) {
      parts.push_back(
          fmt::format("“{}” is fully urgent after being held up for {} s", crowd.name, *crowd.urgent_after));
    }
  }
  if (parts.empty()) {
    return "Everyone stays calm";
  }
  return listed(parts) + (trial.scene().queues.empty() ? "" : ". Nobody leans on others in a queue area");
}

/// Describes how a quantity varies among people, as in "1.34 m/s on average, from 0.56 to 2.12 m/s".
std::string spread_text(const Trial& trial, double RecordedPerson::* quantity, const char* unit) {
  const std::vector<RecordedPerson>& people = trial.run.people();
  if (people.empty()) {
    return "–";
  }
  double sum = 0.0;
  for (const RecordedPerson& person : people) {
    sum += person.*quantity;
  }
  const auto [least, most] = std::ranges::minmax(people, {}, quantity);
  if (least.*quantity == most.*quantity) {
    return fmt::format("{:.2f} {} for everyone", least.*quantity, unit);
  }
  return fmt::format("{:.2f} {} on average, from {:.2f} to {:.2f} {}",
                     sum / static_cast<double>(people.size()), unit, least.*quantity, most.*quantity, unit);
}

/// Prints `text` once if it is the same for all runs. Otherwise prints each version with the runs it fits.
Html by_run(Trials trials, const std::function<std::string(const Trial&)>& text) {
  const std::vector<std::string> texts = distinct(trials, text);
  Html html;
  for (const std::string& one : texts) {
    std::vector<std::string> runs;
    for (const Trial& trial : trials) {
      if (text(trial) == one) {
        runs.push_back(trial.label);
      }
    }
    html += texts.size() == 1 ? Html(one) : markup("<div><em>{}:</em> {}</div>", listed(runs), one);
  }
  return html;
}

Html settings(Trials trials) {
  const auto speeds = [](const Trial& trial) { return spread_text(trial, &RecordedPerson::speed, "m/s"); };
  const auto radii = [](const Trial& trial) { return spread_text(trial, &RecordedPerson::radius, "m"); };
  const auto record = [](const Trial& trial) {
    return fmt::format(
        "{}, seed {}, {}", trial.run.file().filename().string(), trial.scene().seed,
        trial.summary ? fmt::format("state hash {:016x}", trial.summary->state_hash) : "unfinished");
  };
  const auto warnings = [](const Trial& trial) {
    return trial.scene().warnings.empty() ? "None" : listed(trial.scene().warnings);
  };
  return page::table({{"Setting"}, {"Value"}}, {{"Model preset", by_run(trials, preset_text)},
                                                {"Model", by_run(trials, model_text)},
                                                {"Urgency", by_run(trials, urgency_text)},
                                                {"Free walking speed", by_run(trials, speeds)},
                                                {"Body radius", by_run(trials, radii)},
                                                {"Warnings about the scene", by_run(trials, warnings)},
                                                {"Run file", by_run(trials, record)}});
}

constexpr const char* limits = R"(<h3>What this page cannot tell you</h3>
<ul>
<li><strong>The model is not validated for a crush.</strong> It is checked against laboratory experiments with
volunteers, who pushed in one of them, and those do not cover a crush. Right before a narrow gate it reads too low. At 5 people per m² and above, take it as a warning of where and when a crowd packs,
and not as a measure of how tightly.</li>
<li><strong>Simulated newtons are exposure.</strong> They depend on the stiffness that bodies were given, and on who is
set to push. They serve to compare places and plans. A low load does not show that a real crowd would be unharmed.
The load on walls and gates has not been checked against any measurement, and is no basis for designing a barrier.</li>
<li><strong>No injury or death is predicted.</strong> Nobody in the model falls, faints, climbs or helps another.
There is no smoke, heat or weather.</li>
<li><strong>The scene is an assumption.</strong> The numbers of people, their times, routes and speeds are what its author
gave, and so is their urgency: a calm crowd stays calm however long it waits, unless the scene says otherwise. A crowd that is larger, earlier or less orderly can turn out very differently.</li>
<li><strong>A run is one draw of chance.</strong> Another seed gives other figures, and near a jam it can give another outcome.</li>
<li><strong>The limits rest on few cases.</strong> Those for crowd pressure come from one disaster, and those for load from
a few tests and accidents. Finding no danger here is no proof of safety.</li>
</ul>
<h3>What the words mean</h3>
<ul>
<li><strong>Densest 4 m²</strong> is the highest density over 4 m² of floor, as a mean over 10 s.</li>
<li><strong>Local density</strong> counts the people within about a metre, and the floor that they have. The maps and the
exposure use it. At a narrow spot it can be higher than the densest 4 m².</li>
<li><strong>Held up</strong>: wanting to walk, and making less than 0.42 m/s.</li>
<li><strong>Level of service</strong> is Fruin's grade from A to F, with his separate scales for walkways, stairs and queues.</li>
<li><strong>Crowd pressure</strong> is the local density times the variance of the local velocity over 10 s. It measures
swaying, and is no force. It is taken only from 4 people per m² up.</li>
<li><strong>Load</strong> is the squeeze on a body from other people: 600 N from each side reads 600 N, about what men have
tolerated against a rail. Walls and barriers are not counted, so someone pressed against one reads half.</li>
</ul>
)";

}  // namespace

Html assumptions(Trials trials) {
  return settings(trials) + Html::trusted(limits);
}

}  // namespace crowdtide::report
