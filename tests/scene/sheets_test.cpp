#include <array>
#include <catch2/catch.hpp>
#include <string>
#include <vector>

#include "scene/folder.h"
#include "scene/hall.h"

namespace crowdtide {
namespace {

/// The hall, whose audience has `key` from a file of these bytes. The file is gone afterwards.
Scene hall_from_sheet(const std::string& key, const std::string& bytes) {
  const Folder folder;
  return hall_with("", {"simulation.clock='15:00'", "simulation.duration=600", "crowds.audience.count=false",
                        "crowds.audience." + key + ".file=" + folder.write("Gäste.csv", bytes).string()});
}

using Timetable = std::vector<std::array<double, 3>>;

Timetable timetable_of(const Scene& scene) {
  Timetable rows;
  for (const Arrivals& arrivals : scene.crowds.at(0).arrivals) {
    rows.push_back({arrivals.during.from, arrivals.during.to, static_cast<double>(arrivals.count)});
  }
  return rows;
}

}  // namespace

TEST_CASE("positions are the same however a spreadsheet saves them", "[sheets]") {
  const std::string bytes = GENERATE(values<std::string>({
      "x,y\n1.5,2\n12.25,3.125\n",
      "\xEF\xBB\xBFx,y\r\n1.5,2\r\n12.25,3.125",
      "1.5,2\n12.25,3.125\n",
      "1,5;2\n12,25;3,125\n",
      "sep=;\nX;Y\n1,500;2,000\n12,250;3,125\n",
      // NOLINTNEXTLINE(bugprone-suspicious-missing-comma)
      "Pl\xE4tze, x und y;;\r\n;;\r\nName;Y [m];X "
      "[m]\r\nJ\xF6rg;2;1,5\r\n;;\r\n\"a;\"\"b\"\"\nc\";3,125;12,25\r\n",
      "\"x\", \"y\"\n\"1,5\", \"2\"\n\"12,25\", \"3,125\"\n",
      "# id x/cm y/cm\npos_x (cm)\tpos_y (mm)\n150\t2 000\n# second row\n1,225.0\t3,125\n",
      "x y\n 1.5   2\n1.225e1 +3.125\n",
      utf16_bytes(u"\uFEFFx\ty\r\n1,5\t2\r\n12,25\t3,125\r\n", true),
  }));
  CAPTURE(bytes);
  const Scene scene = hall_from_sheet("positions", bytes);
  const std::vector<Point> expected{{1.5, 2.0}, {12.25, 3.125}};
  CHECK(scene.crowds[0].positions == expected);
  CHECK(parse_scene(scene.resolved_text).crowds[0].positions == expected);
}

TEST_CASE("a timetable is the same in seconds, minutes and times of day", "[sheets]") {
  const std::string bytes = GENERATE(values<std::string>({
      "from,to,count\n0,90,30\n120,600,1200\n",
      "Einlass\n\nStart (min);End (min);People\n0;1,5;30\n2;10;1.200\n",
      "from,to,count\n0,90,30\n120,600,\"1,200\"\n",
      "from,to,per_minute\n0s,1min 30s,20\n2min,end,150\n",
      "count,from,to\n30,15:00,15:01:30\n1200,3:02 PM,3:10:00 pm\n",
  }));
  CAPTURE(bytes);
  const Scene scene = hall_from_sheet("arrivals", bytes);
  const Timetable expected{{0, 90, 30}, {120, 600, 1200}};
  CHECK(timetable_of(scene) == expected);
  CHECK(timetable_of(parse_scene(scene.resolved_text)) == expected);
}

TEST_CASE("a timetable may list batches, people or rates", "[sheets]") {
  CHECK(timetable_of(hall_from_sheet("arrivals", "time,count\n15:01,80\n15:05,40\n")) ==
        Timetable{{60, 60, 80}, {300, 300, 40}});
  CHECK(timetable_of(hall_from_sheet("arrivals", "time\n3\n45.5\n")) ==
        Timetable{{3, 3, 1}, {45.5, 45.5, 1}});
  CHECK(timetable_of(hall_from_sheet("arrivals", "from,per minute\n0,10\n120,30\n")) ==
        Timetable{{0, 120, 20}, {120, 600, 240}});
}

TEST_CASE("columns that are not used are named", "[sheets]") {
  CHECK_THAT(hall_from_sheet("positions", "x,y,speed\n1,1,0.8\n").warnings.at(0), Catch::Contains("speed"));
}

TEST_CASE("an ambiguous or faulty sheet is refused with its line and the cause", "[sheets]") {
  const auto [key, bytes, words] = GENERATE(table<std::string, std::string, std::string>({
      {"positions", "x,y\n1,5,2,5\n", "csv:2: crowds.audience.positions: this row has 4 cells"},
      {"positions", "x;y\n1.250;2\n", "csv:2: crowds.audience.positions: the mark in \"1.250\""},
      {"positions", "7,1,2\n8,2,2\n", "no row names the columns x and y"},
      {"positions", "x,y\n1,2\n\n3,\n",
       "csv:4: crowds.audience.positions: the cell in the column \"y\" is empty"},
      {"positions", "x,y\n1,2\n#N/A,2\n", "\"#N/A\" in the column \"x\" is not a number"},
      {"positions", "x,y\n1,2\n50,2\n", "csv:3: crowds.audience.positions: (50.00, 2.00) is outside"},
      {"positions", "x (px),y (px)\n1,2\n", "the unit of the column \"x (px)\""},
      {"positions", "x,y,X\n1,2,3\n", "both give x"},
      {"positions", "x,y,note\n1,2,\"a\n3,4,b\n",
       "csv:2: crowds.audience.positions: a quote is never closed"},
      {"positions", "x,y\n", "no rows"},
      {"arrivals", "from;to;count\n0;60;1.000\n", "thousands or for decimals"},
      {"arrivals", "from,count\n0,10\n60,20\n", "at once or until the next row"},
      {"arrivals", "time,Anzahl\n0,10\n", "no column says how many"},
      {"arrivals", "time,count\n0.63,10\n0.66,20\n", "seconds or a time of day"},
      {"arrivals", "from,to,count\n0,60,10\nTotal,60,10\n",
       "csv:3: crowds.audience.arrivals: this row is a total"},
      {"arrivals", "from,to,count\n0,60,2.5\n", "not a whole number"},
  }));
  const std::vector<Fault> faults = faults_of([&, key = key, bytes = bytes] { hall_from_sheet(key, bytes); });
  sole_fault(faults, {bytes, "crowds.audience." + key, words});
}

TEST_CASE("a missing sheet is a fault of the key that names it", "[sheets]") {
  sole_fault(
      faults_of([] { hall_with("arrivals = { file = 'none.csv' }"); }),
      {"", "crowds.audience.arrivals", "scene.toml:8: crowds.audience.arrivals: none.csv cannot be read"});
}

}  // namespace crowdtide
