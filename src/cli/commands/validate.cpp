#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cli/output/output.h"
#include "cli/output/stopwatch.h"
#include "cli/output/units.h"
#include "cli/scene_arguments.h"
#include "recording/export/output_file.h"
#include "study/validation/experiment_table.h"
#include "study/validation/results_page.h"
#include "study/validation/suite.h"

namespace crowdtide::cli {
namespace {

using validation::Check;
using validation::Result;
using validation::Verdict;

Json to_json(const Check& check) {
  // A figure or an end of a limit that is not finite is written as null.
  const validation::Limit& limit = check.limit;
  return {
      {"what", check.what},
      {"value", check.value},
      {"unit", check.unit},
      {"gate",
       limit.is_gate() ? Json{{"text", limit.text()}, {"least", limit.least}, {"most", limit.most}} : Json()},
      {"passed", check.passed()}};
}

Json to_json(const page::Chart& chart) {
  Json curves = Json::array();
  for (const page::Series& series : chart.series) {
    Json points = Json::array();
    for (const Point point : series.points) {
      points.push_back({point.x, point.y});
    }
    curves.push_back({{"name", series.name}, {"points", points}});
  }
  return {{"title", chart.title}, {"x", chart.x.label}, {"y", chart.y.label}, {"curves", curves}};
}

Json to_json(const ExperimentResult& experiment) {
  const Reference& measured = experiment.measured;
  return {{"name", experiment.name},
          {"kind", measured.kind},
          {"held_out", measured.held_out},
          {"credit", measured.credit},
          {"width", experiment.width},
          {"measured",
           {{"flow", measured.flow},
            {"density", or_null(measured.density)},
            {"speed", or_null(measured.speed)},
            {"gate_density", or_null(measured.gate_density)}}},
          {"simulated",
           {{"flow", experiment.flow},
            {"density", experiment.density},
            {"speed", experiment.speed},
            {"gate_density", or_null(experiment.gate_density)}}},
          {"lane_order", or_null(experiment.lane_order)},
          {"everyone_arrived", experiment.everyone_arrived}};
}

Json to_json(const Result& result);

template <class Thing>
Json list_of(const std::vector<Thing>& things) {
  Json list = Json::array();
  for (const Thing& thing : things) {
    list.push_back(to_json(thing));
  }
  return list;
}

Json to_json(const Result& result) {
  return {{"name", result.name},
          {"title", result.title},
          {"verdict", name_of(result.verdict())},
          {"missing_feature", result.missing_feature.empty() ? Json() : Json(result.missing_feature)},
          {"presets", result.presets},
          {"seeds", result.seeds},
          {"runs", result.runs},
          {"checks", list_of(result.checks)},
          {"departures", result.departures},
          {"experiments", list_of(result.experiments)},
          {"plots", list_of(result.charts)}};
}

void print_experiments(const std::vector<ExperimentResult>& experiments) {
  const auto print_line = [](const auto& text_of) {
    std::string line = "       ";
    for (const validation::ExperimentColumn& column : validation::experiment_columns()) {
      line +=
          fmt::format(fmt::runtime(column.is_number ? " {:>{}}" : " {:<{}}"), text_of(column), column.width);
    }
    fmt::print("{}\n", line);
  };
  fmt::print("\n        {}\n", validation::experiment_table_key);
  print_line([](const auto& column) { return column.heading; });
  for (const ExperimentResult& experiment : experiments) {
    print_line([&](const auto& column) { return column.cell(experiment); });
  }
  fmt::print("\n");
}

void print_result(const Result& result) {
  if (result.verdict() == Verdict::not_applicable) {
    fmt::print("n/a   {}: {}. No such feature: {}\n", result.name, result.title, result.missing_feature);
    return;
  }
  fmt::print("{}  {}: {} ({})\n", result.verdict() == Verdict::pass ? "pass" : "MISS", result.name,
             result.title, result.basis());
  for (const Check& check : result.checks) {
    if (!check.is_news()) {
      continue;
    }
    const std::string gate = check.limit.is_gate()
                                 ? fmt::format("   {}{}", check.limit_text(), check.passed() ? "" : "   MISS")
                                 : "";
    fmt::print("        {:<62}{:>20}{}\n", check.what, check.value_text(), gate);
  }
  for (const std::string& departure : result.departures) {
    fmt::print("        Departure: {}\n", departure);
  }
  if (!result.experiments.empty()) {
    print_experiments(result.experiments);
  }
}

/// Describes the version and options that produced the results page.
std::string provenance(const validation::SuiteOptions& options) {
  std::string text =
      fmt::format("crowdtide {} validate{}", CROWDTIDE_VERSION, options.quick ? " --quick" : "");
  for (const std::string& pattern : options.only) {
    text += " --only " + pattern;
  }
  for (const std::string& assignment : options.overrides) {
    text += " --set " + assignment;
  }
  if (options.first_seed != 1) {
    text += fmt::format(" --first-seed {}", options.first_seed);
  }
  text += options.fitted_only ? " --fitted-only" : "";
  return options.seeds ? fmt::format("{} --seeds {}", text, *options.seeds) : text;
}

void write_page(const std::filesystem::path& file, const std::string& html) {
  write_whole_file(file, [&](const std::filesystem::path& draft) {
    TextFile text(draft);
    text.write(html);
    text.close();
  });
}

int validate(const Arguments& arguments) {
  const Stopwatch stopwatch;
  validation::SuiteOptions options{
      .scenes = shipped_scene_folder(),
      .only = arguments.all("only"),
      .quick = arguments.has("quick"),
      .seeds = arguments.integer("seeds", 1, 1000),
      .overrides = arguments.all("set"),
      .engine = engine_options(arguments),
      .first_seed = static_cast<int>(arguments.integer("first-seed", 1, 1'000'000).value_or(1)),
      .fitted_only = arguments.has("fitted-only")};
  const std::optional<std::string> out = arguments.text("out");
  if (out) {
    check_output_file(arguments, *out);
  }
  options.on_result = [&](const Result& result) {
    fmt::print(stderr, "{}: {}, after {}\n", result.name, name_of(result.verdict()),
               duration_text(stopwatch.seconds()));
  };
  const std::vector<Result> results = validation::run_suite(options);
  const std::vector<std::string> missed = names_with(results, Verdict::miss);

  if (arguments.has("json")) {
    print_json({{"passed", missed.empty()}, {"missed", missed}, {"tests", list_of(results)}});
  } else {
    std::ranges::for_each(results, print_result);
    fmt::print("\n{}\n", tally(results));
  }
  if (out) {
    write_page(*out, results_page(results, provenance(options)));
  }
  return missed.empty() ? exit_done : exit_failed;
}

}  // namespace

Command validate_command() {
  return {
      .name = "validate",
      .operand = "",
      .summary = "Hold the model against laboratory experiments and the RiMEA, IMO and ISO tests",
      .options = {{"only", "PATTERN", "Run the tests of this name, in which * is any text; may be repeated"},
                  {"out", "FILE.html", "Write a page of the figures, with plots"},
                  force_option,
                  {"quick", "", "Run a subset, with fewer seeds"},
                  {"seeds", "N", "Seeds for every test (default: each test's own, mostly 10)"},
                  {"first-seed", "N", "The seed that every test starts with (default: 1)"},
                  {"fitted-only", "", "Leave out the experiments that are held out of the fit"},
                  {"set", "KEY=VALUE", "Give a key of every scene a TOML value; may be repeated"},
                  {"backend", "NAME", "auto (the CPU, since the scenes are small), cuda or cpu"},
                  device_option,
                  {"threads", "N", "Runs at once on the CPU (default: all cores)"},
                  json_option},
      .examples = {"--out validation.html", "--quick", "--only 'rimea-12*' --only imo-8 --seeds 30",
                   "--set model.steering=social-force --json"},
      .execute = validate};
}

}  // namespace crowdtide::cli
