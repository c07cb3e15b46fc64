#include "study/validation/results_page.h"

#include <array>
#include <set>

#include "study/validation/experiment_table.h"

namespace crowdtide::validation {
namespace {

using page::Align;
using page::Html;
using page::markup;
using page::Tone;
using Rows = std::vector<std::vector<Html>>;

/// A section of the page, which holds the tests whose names share a prefix.
struct Part {
  const char* prefix;
  const char* heading;
};

constexpr std::array<Part, 6> parts{{{"lab", "Laboratory experiments"},
                                     {"numerical", "Independence of the lattices and the time step"},
                                     {"expected", "An engineer's expectations, which are not measurements"},
                                     {"rimea", "RiMEA 4.1.1"},
                                     {"imo", "IMO MSC.1/Circ.1533"},
                                     {"iso", "ISO 20414:2020"}}};

constexpr std::string_view style = R"(
.overview { line-height: 2; }
.overview a { margin-right: 4px; text-decoration: none; }
.checks th:first-child { width: 56%; }
.checks th:last-child { width: 8%; }
.checks th:nth-child(3) { width: 20%; }
h3 .note { font-weight: 400; }
)";

Html badge_of(Verdict verdict, const std::string& text) {
  return page::badge(text, verdict == Verdict::pass   ? Tone::good
                           : verdict == Verdict::miss ? Tone::bad
                                                      : Tone::plain);
}

Html badge_of(Verdict verdict) {
  return badge_of(verdict, std::string(name_of(verdict)));
}

Html overview(std::span<const Result> results) {
  Html links;
  for (const Result& result : results) {
    links += markup(R"(<a href="#{}" title="{}">{}</a> )", result.name, result.title,
                    badge_of(result.verdict(), result.name));
  }
  return markup(R"(<p><b>{}.</b></p><p class="overview">{}</p>)", tally(results), links) +
         page::paragraph(
             "The gates are Crowdtide's own, since the standards set almost no numeric limits. A figure "
             "without a gate is for "
             "the record. In every standard test nobody may leave the walkable area or be lost, and everyone "
             "must arrive; "
             "those rules are listed only where they are broken.");
}

Html checks_table(const Result& result) {
  Rows rows;
  for (const Check& check : result.checks) {
    if (check.is_news()) {
      const Verdict verdict = check.passed() ? Verdict::pass : Verdict::miss;
      rows.push_back({check.what, check.value_text(), check.limit_text(),
                      check.limit.is_gate() ? badge_of(verdict) : Html()});
    }
  }
  return markup(R"(<div class="checks">{}</div>)",
                page::table({{"Figure"}, {"Simulated", Align::right}, {"Gate"}, {""}}, rows));
}

Html experiments_table(std::span<const ExperimentResult> experiments) {
  std::vector<page::Column> columns;
  for (const ExperimentColumn& column : experiment_columns()) {
    columns.push_back({column.heading, column.is_number ? Align::right : Align::left});
  }
  Rows rows;
  std::set<std::string> credits;
  for (const ExperimentResult& experiment : experiments) {
    rows.emplace_back();
    for (const ExperimentColumn& column : experiment_columns()) {
      rows.back().emplace_back(column.cell(experiment));
    }
    credits.insert(experiment.measured.credit);
  }
  return markup(
      R"(<p>{}</p>{}<div class="note"><p>The measured figures are derived from these recordings:</p>{}</div>)",
      experiment_table_key, page::table(columns, rows), page::bullets({credits.begin(), credits.end()}));
}

Html account_of(const Result& result) {
  const bool applies = result.verdict() != Verdict::not_applicable;
  Html html = markup(R"(<h3 id="{0}">{0}: {1} {2} <span class="note">{3}</span></h3>)", result.name,
                     result.title, badge_of(result.verdict()), applies ? result.basis() : "");
  if (!applies) {
    return html + markup("<p>No such feature: {}.</p>", result.missing_feature);
  }
  html += checks_table(result);
  for (const std::string& departure : result.departures) {
    html += markup(R"(<p class="note">Departure: {}</p>)", departure);
  }
  std::vector<Html> figures;
  figures.reserve(result.charts.size());
  for (const page::Chart& chart : result.charts) {
    figures.push_back(page::draw(chart));
  }
  html += page::side_by_side(figures);
  return result.experiments.empty() ? html : html + experiments_table(result.experiments);
}

}  // namespace

std::string results_page(std::span<const Result> results, const std::string& subtitle) {
  Html body = overview(results);
  for (const Part& part : parts) {
    Html accounts;
    for (const Result& result : results) {
      if (result.name.starts_with(part.prefix)) {
        accounts += account_of(result);
      }
    }
    if (!accounts.empty()) {
      body += page::section(part.prefix, part.heading, accounts);
    }
  }
  return page::document(
      {.title = "Validation of Crowdtide", .subtitle = subtitle, .body = body, .style = style});
}

}  // namespace crowdtide::validation
