#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>

#include "cli/clearances.h"
#include "cli/output.h"
#include "cli/press_report.h"
#include "cli/progress_bar.h"
#include "cli/risk_summary.h"
#include "cli/scene_arguments.h"
#include "cli/stopwatch.h"
#include "cli/units.h"
#include "recording/drive.h"
#include "recording/run_reader.h"

namespace crowdtide::cli {
namespace {

/// Wall seconds.
struct Timing {
  double setup = 0.0;
  double run = 0.0;  ///< All that follows the set-up.
};

Json to_json(const Simulation& simulation, const Summary& summary, const Timing& timing) {
  const Scene& scene = simulation.scene();
  Json exits = Json::object();
  for (std::size_t i = 0; i < summary.exits.size(); ++i) {
    exits[scene.exits[i].name] = summary.exits[i];
  }
  Json stalls = Json::array();
  for (const Stall& stall : summary.stalls) {
    const Point position = scene.origin + stall.position;
    stalls.push_back({{"position", {position.x, position.y}},
                      {"level", scene.levels[stall.level].name},
                      {"start", stall.start},
                      {"duration", stall.duration},
                      {"people", stall.people}});
  }
  const Headcount& people = summary.people;
  return {{"backend", simulation.backend_name()},
          {"seed", scene.seed},
          {"preset", scene.model.preset},
          {"simulated_seconds", summary.simulated_seconds},
          {"agent_steps", summary.agent_steps},
          {"setup_seconds", timing.setup},
          {"wall_seconds", timing.run},
          {"state_hash", hash_text(summary.state_hash)},
          {"people",
           {{"requested", people.requested},
            {"waiting", people.waiting},
            {"present", people.present},
            {"left", people.left}}},
          {"exits", exits},
          {"last_exit_time", or_null(summary.last_exit_time)},
          {"seats", seat_clearances_json(scene, summary)},
          {"levels", floor_clearances_json(scene, summary)},
          {"peak_density", summary.peak_density},
          {"risk", risk_json(scene, *summary.risk, simulation.samples())},
          {"stalls", stalls}};
}

void print_stalls(const Scene& scene, std::vector<Stall> stalls) {
  constexpr std::size_t most_listed = 5;
  std::ranges::stable_sort(stalls, std::greater(), &Stall::people);
  print_row("Stalls", stalls.empty() ? "none" : std::to_string(stalls.size()));
  for (const Stall& stall : std::span(stalls).first(std::min(stalls.size(), most_listed))) {
    print_row("", fmt::format("{} at {}, from {} for {}", count_text(stall.people),
                              place_text(scene, stall.position, stall.level), moment_text(scene, stall.start),
                              duration_text(stall.duration)));
  }
  if (stalls.size() > most_listed) {
    print_row("", "and smaller ones, which --json lists");
  }
}

void print_summary(const Scene& scene, const Summary& summary, const Timing& timing) {
  print_row("Scene",
            fmt::format("{}, seed {}, {} preset", scene_title(scene), scene.seed, scene.model.preset));
  print_row("Simulated", fmt::format("{} in {}, after {} of set-up", duration_text(summary.simulated_seconds),
                                     duration_text(timing.run), duration_text(timing.setup)));
  const Headcount& people = summary.people;
  print_row("People",
            fmt::format("{} requested: {} left, {} present, {} waiting", count_text(people.requested),
                        count_text(people.left), count_text(people.present), count_text(people.waiting)));
  for (std::size_t i = 0; i < summary.exits.size(); ++i) {
    print_row(i == 0 ? "Exits" : "",
              fmt::format("{} by {}", count_text(summary.exits[i]), scene.exits[i].name));
  }
  print_row("Last exit", summary.last_exit_time ? moment_text(scene, *summary.last_exit_time) : "none");
  print_clearances(scene, summary);
  print_row("Peak density", fmt::format("{:.1f} /m²", summary.peak_density));
  print_risk(scene, *summary.risk);
  print_stalls(scene, summary.stalls);
  print_row("State hash", hash_text(summary.state_hash));
}

Summary drive_with_progress(Simulation& simulation, RunWriter* writer, PressReport* press,
                            const Script& script) {
  ProgressBar bar;
  return drive(
      simulation, writer,
      [&](const Simulation& now) {
        bar.update(now);
        if (press != nullptr) {
          press->observe(now);
        }
      },
      script);
}

/// A scene file as it is, or the scene of a run with all that was done to it.
std::pair<Scene, Script> load_scene_or_run(const std::filesystem::path& file, const Arguments& arguments) {
  if (!looks_like_run(file)) {
    return {load_scene(file, scene_options(arguments)), Script()};
  }
  reject_scene_options(arguments);
  const RunReader run(file);
  Script script{.edits = run.edits()};
  if (const std::optional<Summary> summary = run.summary()) {
    script.last_step = std::llround(summary->simulated_seconds / run.scene().time_step);
  }
  return {run.scene(), std::move(script)};
}

int run(const Arguments& arguments) {
  const Stopwatch setup;
  const std::filesystem::path scene_file = find_scene(arguments.operand());
  const EngineOptions engine = engine_options(arguments);
  const std::optional<std::string> out = arguments.text("out");
  std::optional<PressReport> press;
  if (const std::optional<std::string> reading = arguments.text(press_option.name)) {
    press.emplace(*reading);
  }
  if (out) {
    check_output_file(arguments, *out, scene_file);
  }

  auto [loaded, script] = load_scene_or_run(scene_file, arguments);
  Simulation simulation(std::move(loaded), engine);
  const Scene& scene = simulation.scene();
  print_warnings(scene.warnings);
  fmt::print(stderr, "Running {} on the {} back end: {}\n", scene_title(scene), simulation.backend_name(),
             simulation.backend_detail());
  // Only now, so that a faulty scene does not cost the user an earlier run of the same name.
  std::optional<RunWriter> writer;
  if (out) {
    writer.emplace(*out, scene);
  }
  Timing timing{.setup = setup.seconds()};

  const Stopwatch running;
  const Summary summary =
      drive_with_progress(simulation, writer ? &*writer : nullptr, press ? &*press : nullptr, script);
  timing.run = running.seconds();

  if (arguments.has("json")) {
    Json result = to_json(simulation, summary, timing);
    if (press) {
      result["press"] = press->to_json(scene);
    }
    print_json(result);
  } else {
    print_summary(scene, summary, timing);
    if (press) {
      press->print(scene);
    }
    print_row("Run file", out ? fmt::format("{} ({})", *out, bytes_text(std::filesystem::file_size(*out)))
                              : "none; --out NAME.crowdtide keeps one");
  }
  return exit_done;
}

}  // namespace

Command run_command() {
  return {
      .name = "run",
      .operand = "SCENE",
      .summary = "Simulate a scene, or repeat a run, and print a summary",
      .options = with_simulation_options(
          {{"out", "RUN", "Keep trajectories and measurements in this file"}, force_option, press_option}),
      .examples = {"room", "gates --variant north-open --out gates.crowdtide",
                   "hall.toml --set crowds.audience.count=800 --seed 2 --json"},
      .execute = run};
}

}  // namespace crowdtide::cli
