#include "study/ensemble/tables.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <fstream>

#include "recording/export/output_file.h"

namespace crowdtide::ensemble {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view runs_name = "runs.csv";
constexpr std::string_view ranking_name = "ranking.csv";
constexpr std::string_view first_columns = "plan,variant,preset";

std::string plan_columns(const Ensemble& ensemble) {
  std::string text(first_columns);
  for (const Sweep& sweep : ensemble.sweeps) {
    text += ',' + csv_field(sweep.key);
  }
  return text;
}

std::string plan_fields(const Plan& plan) {
  std::string text =
      fmt::format("{},{},{}", csv_field(plan.name), csv_field(plan.variant), plan.scene.model.preset);
  for (const std::string& value : plan.swept) {
    text += ',' + csv_field(value);
  }
  return text;
}

/// A value that was not recorded leaves its field empty.
std::string value_field(double value) {
  return std::isnan(value) ? "" : fmt::to_string(value);
}

std::string runs_table(const Ensemble& ensemble, const Results& results) {
  std::string text = plan_columns(ensemble) + ",seed,file,state_hash,requested";
  for (const Metric& metric : metrics()) {
    text += fmt::format(",{}", metric.name);
  }
  for (std::size_t plan = 0; plan < results.size(); ++plan) {
    for (std::size_t seed = 0; seed < results[plan].size(); ++seed) {
      const Job& job = ensemble.job(plan, seed);
      const Result& result = results[plan][seed];
      text += fmt::format("\n{},{},{},{:016x},{}", plan_fields(ensemble.plans[plan]), job.seed,
                          csv_field(job.file.filename().string()), result.state_hash, result.requested);
      for (const double value : result.values) {
        text += ',' + value_field(value);
      }
    }
  }
  return text + '\n';
}

std::string ranking_table(const Ensemble& ensemble, const Ranking& ranking) {
  std::string text = plan_columns(ensemble) + ",rank,no_clear_difference_from,seeds";
  for (const Metric& metric : metrics()) {
    text += fmt::format(",{0},{0}.margin", metric.name);
  }
  text += ",not_comparable_with";
  for (const std::size_t plan : ranking.order) {
    text += fmt::format("\n{},{},{},{}", plan_fields(ensemble.plans[plan]), ranking.rank_of(plan),
                        fmt::join(ranking.ranks_level_with(plan), " "), ensemble.seeds.size());
    for (const Estimate& estimate : ranking.estimates[plan]) {
      text += fmt::format(",{},{}", value_field(estimate.mean),
                          estimate.margin ? fmt::to_string(*estimate.margin) : "");
    }
    text += fmt::format(",{}", fmt::join(ranking.ranks_not_comparable_with(plan), " "));
  }
  return text + '\n';
}

void write_text(const fs::path& file, const std::string& text) {
  write_whole_file(file, [&](const fs::path& draft) {
    TextFile out(draft);
    out.write(text);
    out.close();
  });
}

}  // namespace

std::vector<fs::path> foreign_tables(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const fs::path& file : {folder / runs_name, folder / ranking_name}) {
    std::string start(first_columns.size(), ' ');
    if (fs::is_regular_file(file)) {
      std::ifstream(file).read(start.data(), std::ssize(start));
    }
    if (fs::exists(file) && start != first_columns) {
      files.push_back(file);
    }
  }
  return files;
}

void write_tables(const fs::path& folder, const Ensemble& ensemble, const Results& results,
                  const Ranking& ranking) {
  write_text(folder / runs_name, runs_table(ensemble, results));
  write_text(folder / ranking_name, ranking_table(ensemble, ranking));
}

}  // namespace crowdtide::ensemble
