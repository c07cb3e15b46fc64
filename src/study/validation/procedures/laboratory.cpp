// Tests against laboratory experiments with real people.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "study/experiments/scores.h"
#include "study/validation/procedures.h"
#include "study/validation/procedures/weidmann.h"
#include "study/validation/statistics.h"

namespace crowdtide::validation {
namespace {

using Experiments = std::vector<ExperimentResult>;
using page::Stroke;

constexpr std::array<std::string_view, 3> corridor_kinds{"one-way", "two-way", "corner"};

bool is_of_kind(const Scene& scene, std::string_view kind) {
  return scene.reference && scene.reference->kind == kind;
}

/// An experiment's figures, measured or simulated.
struct Figures {
  double flow;     ///< Persons/s.
  double density;  ///< Persons/m².
  double speed;    ///< m/s.
  double width;    ///< Metres.

  [[nodiscard]] double specific_flow() const { return flow / width; }
};

Figures measured(const ExperimentResult& run) {
  return {run.measured.flow, run.measured.density.value_or(no_figure), run.measured.speed.value_or(no_figure),
          run.width};
}

Figures simulated(const ExperimentResult& run) {
  return {run.flow, run.density, run.speed, run.width};
}

/// The measured and the simulated points of the runs of one kind.
template <class X, class Y>
std::vector<page::Series> both(const Experiments& runs, std::string_view kind, X x, Y y) {
  std::vector<page::Series> series{{"Measured", {}, Stroke::dots}, {"Simulated", {}, Stroke::dots}};
  for (const ExperimentResult& run : runs) {
    if (run.measured.kind == kind) {
      series[0].points.emplace_back(std::invoke(x, measured(run)), std::invoke(y, measured(run)));
      series[1].points.emplace_back(std::invoke(x, simulated(run)), std::invoke(y, simulated(run)));
    }
  }
  return series;
}

void plot_diagrams(Test& test, const Experiments& runs, std::string_view kind) {
  const page::Axis density{"Density, /m²", 0.0};
  page::Chart speeds{fmt::format("Speed, {}", kind),
                     density,
                     {"Speed, m/s"},
                     both(runs, kind, &Figures::density, &Figures::speed)};
  speeds.series.push_back(weidmann_speeds());
  test.plot(std::move(speeds));
  page::Chart flows{fmt::format("Flow, {}", kind),
                    density,
                    {"Flow, /(m s)"},
                    both(runs, kind, &Figures::density, &Figures::specific_flow)};
  flows.series.push_back(weidmann_flows());
  test.plot(std::move(flows));
}

void plot_agreement(Test& test, const Experiments& runs, std::string_view name, std::string_view unit,
                    double Figures::* figure) {
  page::Series fitted{"Fitted to", {}, Stroke::dots, 2};
  page::Series held_out{"Held out", {}, Stroke::dots, 3};
  double most = 0.0;
  for (const ExperimentResult& run : runs) {
    const Point point(measured(run).*figure, simulated(run).*figure);
    (run.measured.held_out ? held_out : fitted).points.push_back(point);
    most = std::max({most, point.x, point.y});
  }
  test.plot({.title = fmt::format("{} in each run", name),
             .x = {fmt::format("Measured, {}", unit), 0.0},
             .y = {fmt::format("Simulated, {}", unit)},
             .series = {fitted, held_out, {"Equal", {{0, 0}, {most, most}}, Stroke::dashed, page::grey}}});
}

void report_scores(Test& test, const Experiments& runs) {
  test.report("Experiments", static_cast<double>(runs.size()), "", above(0));
  for (const Score& figure : score(runs)) {
    test.report(std::string(figure.name), figure.value, std::string(figure.unit), at_most(figure.limit));
  }
  Experiments held_out = runs;
  std::erase_if(held_out, [](const ExperimentResult& run) { return !run.measured.held_out; });
  for (const Score& figure : score(held_out)) {
    test.report(fmt::format("{}, of the {} held out", figure.name, figure.runs), figure.value,
                std::string(figure.unit));
  }
  test.report("Experiments in which somebody did not arrive",
              static_cast<double>(std::ranges::count(runs, false, &ExperimentResult::everyone_arrived)), "",
              exactly(0));
  test.list(runs);
}

/// Selects every bottleneck, and the densest run of each other kind. In uncongested runs the demand sets the
/// flow, so the flow could not change.
std::vector<Scene> congested(const std::vector<Scene>& scenes) {
  std::vector<Scene> chosen;
  std::ranges::copy_if(scenes, std::back_inserter(chosen),
                       [](const Scene& scene) { return is_of_kind(scene, "bottleneck"); });
  for (const std::string_view kind : corridor_kinds) {
    const auto densest = std::ranges::max_element(scenes, {}, [&](const Scene& scene) {
      return is_of_kind(scene, kind) ? scene.reference->density.value_or(0.0) : -1.0;
    });
    if (is_of_kind(*densest, kind)) {
      chosen.push_back(*densest);
    }
  }
  return chosen;
}

}  // namespace

void lab_corridors(Test& test) {
  std::vector<Scene> scenes = test.experiment_scenes();
  std::erase_if(scenes, [](const Scene& scene) { return is_of_kind(scene, "bottleneck"); });
  const Experiments runs = test.experiments(scenes);
  report_scores(test, runs);
  std::vector<double> orders;
  for (const ExperimentResult& run : runs) {
    if (run.lane_order) {
      orders.push_back(*run.lane_order);
    }
  }
  test.report("Least order of the lanes in any counterflow", least(orders), "", at_least(least_lane_order));
  for (const std::string_view kind : corridor_kinds) {
    plot_diagrams(test, runs, kind);
  }
  plot_agreement(test, runs, "Speed", "m/s", &Figures::speed);
  plot_agreement(test, runs, "Flow", "/s", &Figures::flow);
  plot_agreement(test, runs, "Density", "/m²", &Figures::density);
}

void lab_bottlenecks(Test& test) {
  std::vector<Scene> scenes = test.experiment_scenes();
  std::erase_if(scenes, [](const Scene& scene) { return !is_of_kind(scene, "bottleneck"); });
  const Experiments runs = test.experiments(scenes);
  report_scores(test, runs);
  test.plot({"Flow against width",
             {"Width, m", 0.0},
             {"Flow, /s"},
             both(runs, "bottleneck", &Figures::width, &Figures::flow)});
  plot_agreement(test, runs, "Flow", "/s", &Figures::flow);
  plot_agreement(test, runs, "Density", "/m²", &Figures::density);
}

void lab_entrances(Test& test) {
  const Experiments runs = test.experiments(test.experiment_scenes("entrances"));
  report_scores(test, runs);
  const auto density_in = [&](std::string_view name) {
    const auto run = std::ranges::find(runs, name, &ExperimentResult::name);
    return run == runs.end() ? no_figure : run->density;
  };
  // The same 57 people stood 11 % denser when they were eager.
  test.report("Density that eagerness adds in the widest corridor",
              100 * (density_in("150-56-eager") / density_in("160-56-calm") - 1), "%", at_most(25));
  plot_agreement(test, runs, "Flow", "/s", &Figures::flow);
  plot_agreement(test, runs, "Density", "/m²", &Figures::density);
}

void lab_time_step(Test& test) {
  const std::vector<Scene> scenes = congested(test.experiment_scenes());
  const Experiments whole = test.experiments(scenes);
  const Experiments halved = test.experiments(scenes, 0.5);
  for (std::size_t i = 0; i < scenes.size(); ++i) {
    test.report(fmt::format("Change in the flow of {}", whole[i].name),
                100 * (halved[i].flow / whole[i].flow - 1), "%", {.least = -5, .most = 5, .strict = true});
  }
}

}  // namespace crowdtide::validation
