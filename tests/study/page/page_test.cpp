#include <catch2/catch.hpp>
#include <cmath>

#include "study/page/chart.h"
#include "study/page/html.h"
#include "study/page/ticks.h"

namespace crowdtide::page {
namespace {

using Catch::Contains;
using Labels = std::vector<std::string>;

Labels labels(const std::vector<Tick>& ticks) {
  Labels all;
  for (const Tick& tick : ticks) {
    all.push_back(tick.label);
  }
  return all;
}

TEST_CASE("text is escaped once, and markup and numbers pass", "[page]") {
  const Html inner = markup("<i title=\"{}\">{:.1f}</i>", "\"&'", 1.25001);
  CHECK(markup("<p>{}{}</p>", std::string("<b>"), inner).source() ==
        "<p>&#60;b&#62;<i title=\"&#34;&#38;&#39;\">1.3</i></p>");
}

TEST_CASE("no name becomes a tag, wherever it stands", "[page]") {
  const std::string name = "</script><b>";
  const Axis axis{.label = name, .marks = {{0, name}}, .names = {name}};
  const Chart chart{name, axis, axis, {{name, {{0, 0}}}}, {{name, {{0, 0, 1}}}}, name};
  const Html body = draw(chart) + table({{name}}, {{name}}) + bullets({name}) + badge(name, Tone::bad) +
                    data_block(name, '"' + name + '"');
  CHECK_THAT(document({name, name, section(name, name, body)}), !Contains("<b>"));
}

TEST_CASE("ticks are round, and reach both ends", "[page]") {
  CHECK(round_step(0.11) == Approx(0.2));
  CHECK(round_step(500) == 500);
  CHECK(round_step(501) == 1000);
  CHECK(labels(number_ticks(-0.1, 0.3, 0.1)) == Labels{"−0.1", "0.0", "0.1", "0.2", "0.3"});
  CHECK(labels(number_ticks(1, 1e6, 5e5)) == Labels{"500,000", "1,000,000"});
}

TEST_CASE("times fall on the clock's own minutes", "[page]") {
  const std::vector<Tick> ticks = time_ticks(0, 4800, 4, 23 * 3600 + 20 * 60);
  CHECK(labels(ticks) == Labels{"23:30", "00:00", "00:30"});
  CHECK(ticks.front().value == 600);
  CHECK(labels(time_ticks(0, 70, 3, {})) == Labels{"0 s", "30 s", "60 s"});
  CHECK(labels(time_ticks(0, 600, 2, {})) == Labels{"0 min", "5 min", "10 min"});
}

TEST_CASE("a long series is thinned, and keeps a peak of one sample", "[page]") {
  Chart chart{.title = "", .y = {.max = 10}, .series = {{"", {}}}};
  for (int i = 0; i < 100000; ++i) {
    chart.series[0].points.emplace_back(i, 1);
  }
  const Html flat = draw(chart);
  chart.series[0].points[54321].y = 9;
  CHECK(flat.source().size() < 20000);
  CHECK(draw(chart).source() != flat.source());
}

TEST_CASE("missing, empty and constant data give finite coordinates", "[page]") {
  const Polyline points = GENERATE(Polyline{}, Polyline{{2, 0}}, Polyline{{0, 1}, {1, NAN}, {2, INFINITY}});
  const Html html = draw({.title = "", .series = {{"a", points}}, .bands = {{"b", {{0, NAN, 1}}}}});
  CHECK_THAT(html.source(), !Contains("nan") && !Contains("inf"));
}

}  // namespace
}  // namespace crowdtide::page
