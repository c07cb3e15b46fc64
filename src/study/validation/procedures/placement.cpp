// Tests that the flow through an opening does not depend on how the plan lies on the engine's lattices.

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numbers>

#include "study/validation/procedures.h"
#include "study/validation/statistics.h"
#include "study/validation/tally.h"

namespace crowdtide::validation {
namespace {

/// A rigid motion of a plan: it is mirrored, then turned, then shifted.
struct Placement {
  double degrees;
  Point shift;  ///< Metres.
  bool mirrored;

  [[nodiscard]] std::string points(std::initializer_list<Point> all) const {
    const double angle = degrees * std::numbers::pi / 180;
    const Point east(std::cos(angle), std::sin(angle));
    std::vector<std::string> texts;
    for (const Point point : all) {
      const Point placed = shift + east * point.x + left_of(east) * (mirrored ? -point.y : point.y);
      texts.push_back(fmt::format("{:.6f} {:.6f}", placed.x, placed.y));
    }
    return fmt::format("{}", fmt::join(texts, ", "));
  }
  /// A rectangle from `west` to `east` that is symmetric about the plan's axis.
  [[nodiscard]] std::string band(double west, double east, double width) const {
    const double half = width / 2;
    return fmt::format("\"POLYGON (({}))\"",
                       points({{west, -half}, {east, -half}, {east, half}, {west, half}, {west, -half}}));
  }
  [[nodiscard]] std::string across(double x, double width) const {
    return fmt::format("\"LINESTRING ({})\"", points({{x, -width / 2}, {x, width / 2}}));
  }
};

/// The lattices have 0.25 m and 0.5 m, so these shifts put a wall on a node, on a link and in between.
constexpr auto placements = std::to_array<Placement>({{0, {0, 0}, false},
                                                      {0, {0.125, 0.125}, false},
                                                      {90, {0.31, 0.06}, true},
                                                      {45, {0, 0}, false},
                                                      {17, {0.2, 0.07}, false},
                                                      {208, {0.04, 0.4}, true}});
constexpr std::array widths{0.6, 0.7, 0.8, 1.0, 1.2, 1.6, 2.0, 2.4};

/// A room of 10 by 10 m empties eastwards through an opening. Wider openings get more people, so that every
/// run lasts about a minute.
Setup room_and_opening(bool is_stair, double length, double width, const Placement& placed) {
  const std::string room = placed.band(-10, 0, 10);
  const std::string beyond = placed.band(length, length + 4, 10);
  Setup setup{"crowding/opening", is_stair ? "stair" : ""};
  setup.settings = {"crowds.people.area=" + room,
                    fmt::format("crowds.people.count={}", std::lround(40 + 80 * width)),
                    "exits.out.area=" + placed.band(length + 3, length + 4, 10),
                    "measurements.opening.line=" + placed.across(length / 4, width)};
  if (is_stair) {
    setup.settings.insert(setup.settings.end(),
                          {"levels.ground.walkable=" + room, "levels.upper.walkable=" + beyond,
                           "stairs.flight.bottom=" + placed.across(0, width),
                           "stairs.flight.top=" + placed.across(length, width)});
  } else {
    setup.settings.push_back(
        fmt::format("levels.ground.walkable=[{}, {}, {}]", room, placed.band(-1, length + 1, width), beyond));
  }
  return setup;
}

void place_opening(Test& test, bool is_stair, double length) {
  page::Series each_placement{"Each placement", {}, page::Stroke::dots};
  page::Series means{"Their mean", {}};
  for (const double width : widths) {
    const std::vector<double> flows = each(placements, [&](const Placement& placed) {
      return mean(each(test.runs<Tally>(room_and_opening(is_stair, length, width, placed)),
                       [](const Tally& run) { return run.steady_flow("opening"); }));
    });
    means.points.emplace_back(width, mean(flows));
    for (const double flow : flows) {
      each_placement.points.emplace_back(width, flow);
    }
    test.report(fmt::format("Flow at {} m, the mean of {} placements", width, flows.size()), mean(flows),
                "/s");
    test.report(fmt::format("Greatest flow at {} m, above the least", width),
                100 * (greatest(flows) / least(flows) - 1), "%", at_most(5));
  }
  test.report("Least rise in flow from one width to the next", least(rises(means.points)), "/s", above(0));
  test.plot({"Flow against width", {"Width, m", 0.0}, {"Flow, /s"}, {each_placement, means}});
}

}  // namespace

void numerical_doors(Test& test) {
  place_opening(test, false, 0.2);
}

void numerical_passages(Test& test) {
  place_opening(test, false, 6);
}

void numerical_stairs(Test& test) {
  place_opening(test, true, 6);
}

}  // namespace crowdtide::validation
