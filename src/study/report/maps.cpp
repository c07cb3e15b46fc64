#include <fmt/format.h>

#include <cmath>

#include "study/report/heat_layers.h"
#include "study/report/plan_drawing.h"
#include "study/report/sections.h"

namespace crowdtide::report {
namespace {

using page::Html;
using page::markup;

/// The most steps that are useful on the time slider.
constexpr double most_steps = 500;

/// The first of 10 s, 20 s, 30 s, 1 min, 2 min and so on that is at least `least` seconds.
double slider_step(double least) {
  for (const double step : {10, 20, 30, 60, 120, 180, 300, 600}) {
    if (step >= least) {
      return step;
    }
  }
  return 600 * std::ceil(least / 600);
}

std::string frame_json(const Frame& frame) {
  return fmt::format(R"(["{}"])", fmt::join(frame, R"(",")"));
}

/// A list with an entry for each floor of each run, in the order of the figures.
std::string heat_json(Trials trials, double step) {
  std::string list;
  for (const Trial& trial : trials) {
    const Scene& scene = trial.scene();
    for (const FloorHeat& heat : heat_of(trial, step)) {
      std::string frames;
      for (const Frame& frame : heat.frames) {
        frames += frames.empty() ? "" : ",\n";
        frames += frame_json(frame);
      }
      list += fmt::format(
          R"({}{{"x":{},"y":{},"columns":{},"origin":[{},{}],"clock":{},"end":{},"hasBarrierLoad":{},"worst":{},"frames":[{}]}})",
          list.empty() ? "" : ",", heat.x, heat.y, heat.columns, scene.origin.x, scene.origin.y,
          scene.clock ? fmt::format("{}", *scene.clock) : "null", trial.end(),
          trial.risk && trial.risk->has_barrier_load, frame_json(heat.worst), frames);
    }
  }
  return fmt::format("[{}]", list);
}

Html legends() {
  Html html;
  for (const Layer& layer : layers()) {
    Html bands;
    for (const HeatBand& band : layer.bands) {
      bands += markup(R"(<span data-colour="{0}"><i style="background:{0}"></i>{1}</span>)", band.colour,
                      band.label);
    }
    html +=
        markup(R"(<div class="legend scale"><strong>{}, {}</strong>{}</div>)", layer.name, layer.unit, bands);
  }
  return html;
}

Html options(const std::vector<std::string>& names, const std::string& chosen) {
  Html html;
  for (const std::string& name : names) {
    html += markup(R"(<option value="{0}"{1}>{0}</option>)", name, name == chosen ? " selected" : "");
  }
  return html;
}

/// Builds the map controls, which start at the floor and time of the highest density in any run.
Html controls(Trials trials, const std::vector<std::string>& floors, double step, double end) {
  const Trial& worst = *std::ranges::max_element(trials, {}, worst_density);
  const Peak peak = worst.risk ? worst.risk->site.peaks[PeakKind::peak_density] : Peak();
  const Scene& scene = worst.scene();
  std::vector<std::string> quantities;
  for (const Layer& layer : layers()) {
    quantities.emplace_back(layer.name);
  }
  const Point focus = scene.origin + peak.position;
  return markup(R"(<div class="controls screen-only" id="controls" data-step="{}" data-focus="[{},{}]">
<label>Show <select id="layer">{}</select></label>
<label{}>Level <select id="floor">{}</select></label>
<label><input type="checkbox" id="close-up"> Close-up</label>
<button id="play" type="button">Play</button>
<input type="range" id="time" aria-label="Time" min="0" max="{}" value="{}">
</div>
)",
                step, focus.x, focus.y, options(quantities, ""), floors.size() > 1 ? "" : " hidden",
                options(floors, scene.levels[floor_at(scene, peak.position, peak.level)].name),
                std::max(std::ceil(std::floor(end) / step) - 1, 0.0), std::floor((peak.time + 5) / step));
}

}  // namespace

Html maps(Trials trials, std::size_t most_bytes) {
  if (std::ranges::all_of(trials, [](const Trial& trial) { return trial.cells.empty(); })) {
    return page::paragraph("No map was recorded.");
  }
  Html plans;
  std::vector<std::string> floors;
  double end = 0.0;
  for (const Trial& trial : trials) {
    end = std::max(end, trial.end());
    const std::vector<Level>& levels = trial.scene().levels;
    for (int floor = 0; floor < std::ssize(levels) && !levels[floor].flight; ++floor) {
      // The map of a single-level scene gets no floor name, so it shows whichever floor is selected.
      const std::string name = levels.size() > 1 ? levels[floor].name : "";
      if (!name.empty() && std::ranges::find(floors, name) == floors.end()) {
        floors.push_back(name);
      }
      plans +=
          markup("<figure data-floor=\"{}\"><figcaption>{}{} <span></span></figcaption>{}</figure>\n", name,
                 trial.label, name.empty() ? "" : fmt::format(", {}", name), draw_plan(trial, floor));
    }
  }

  double step = slider_step(end / most_steps);
  std::string heat = heat_json(trials, step);
  while (heat.size() + plans.source().size() > most_bytes && step < end) {
    // The floor plans do not shrink with a longer step, so this estimate may be too small. The next pass then
    // takes at least the next longer step.
    step = slider_step(step * static_cast<double>(heat.size() + plans.source().size()) /
                       static_cast<double>(most_bytes));
    heat = heat_json(trials, step);
  }

  return markup(R"(<noscript><p>The heat on the maps needs JavaScript.</p></noscript>
<h3>Moment by moment</h3>
{0}<div class="scales">{1}</div>
<div class="plans" id="moments">{2}</div>
<p class="note">Each square metre shows its mean over 10 s{3}; for load, the greatest. Barrier load colours
the walls and gates, with the greatest mean over a second. A closed gate is a thick black line,
an open one is dotted, exits are green and measurements dashed. Gates follow the timetable here, whatever a quota or a live
change did. <span class="screen-only">Point at a map for coordinates, and click for a close-up.</span></p>
<h3>The worst that each place saw</h3>
<div class="scales">{1}</div>
<div class="plans" id="worst"></div>
<p class="note">These maps gather the whole run, so not all of it happened at once. Letters mark the danger zones of the findings.</p>
{4})",
                controls(trials, floors, step, end), legends(), plans,
                step > 10 ? fmt::format(", and the worst of those in each {}", span_text(step)) : "",
                page::data_block("heat", heat));
}

}  // namespace crowdtide::report
