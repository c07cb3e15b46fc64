// Properties of the flow through an opening, on random plans: it does not depend on how the plan lies or on
// the time step, and it grows with the width.

#include <cmath>

#include "engine/watch.h"
#include "support/dice.h"

namespace crowdtide::testing {
namespace {

/// A room with one opening, off its middle, that is a door, a passage or a stair.
struct OpeningPlan {
  double width, length, offset;
  bool is_stair;
  Point east{1, 0};  ///< Where the plan's x axis points.
  Point shift{0, 0};
  double mirror = 1.0;

  OpeningPlan(Dice& dice, int kind)
      : width(dice.between(0.6, 2.0)),
        length(kind == 0 ? dice.between(0.1, 0.5) : dice.between(3, 6)),
        offset(dice.between(-2, 2)),
        is_stair(kind == 2) {}

  [[nodiscard]] OpeningPlan moved(Dice& dice) const {
    OpeningPlan copy = *this;
    copy.east = dice.direction();
    copy.shift = dice.in_square(1.0);
    copy.mirror = -mirror;
    return copy;
  }

  [[nodiscard]] Point at(double x, double y) const { return shift + east * x + left_of(east) * (mirror * y); }
  [[nodiscard]] std::string rectangle(double from, double to, double south, double north) const {
    std::vector<std::string> corners;
    for (const Point corner :
         {at(from, south), at(to, south), at(to, north), at(from, north), at(from, south)}) {
      corners.push_back(fmt::format("{} {}", corner.x, corner.y));
    }
    return fmt::format("\"POLYGON (({}))\"", fmt::join(corners, ", "));
  }

  [[nodiscard]] Sketch sketch() const {
    const std::string room = rectangle(-10, 0, offset - 5, offset + 5);
    const std::string beyond = rectangle(length, length + 3, -3, 3);
    Sketch plan(is_stair ? room
                         : fmt::format("[{}, {}, {}]", room, rectangle(-1, length + 1, -width / 2, width / 2),
                                       beyond));
    plan.exit("out", rectangle(length + 2, length + 3, -3, 3)).duration(600);
    if (is_stair) {
      plan.set("levels.upper", fmt::format("{{ height = {}, walkable = {} }}", length / 2, beyond));
      plan.set("stairs.flight", fmt::format(R"({{ from = "ground", to = "upper", bottom = {}, top = {} }})",
                                            line(at(0, -width / 2), at(0, width / 2)),
                                            line(at(length, -width / 2), at(length, width / 2))));
      plan.set("exits.out.level", "\"upper\"");
    }
    return plan.crowd(
        "all", fmt::format(R"(level = "ground", area = {}, count = {}, speed = 1.34)", room, people()));
  }

  [[nodiscard]] int people() const { return static_cast<int>(60 + 60 * width); }

  /// Persons/s between the times at which a tenth and nine tenths have left, as a mean over seeds.
  [[nodiscard]] double flow(double time_step = 0.0625) const {
    constexpr int seeds = 8;
    double sum = 0.0;
    for (int seed = 1; seed <= seeds; ++seed) {
      Simulation simulation = start(sketch()
                                        .set("simulation.seed", seed)
                                        .set("simulation.time_step", time_step)
                                        .set("model.routing.congestion", 0));
      while (!simulation.finished()) {
        simulation.advance(1000);
      }
      const auto by_share = [&](double share) {
        const auto found = std::ranges::find_if(simulation.samples(), [&](const Sample& sample) {
          return static_cast<double>(sample.people.left) >= share * people();
        });
        REQUIRE(found != simulation.samples().end());
        return *found;
      };
      const Sample first = by_share(0.1);
      const Sample last = by_share(0.9);
      sum += static_cast<double>(last.people.left - first.people.left) / (last.time - first.time);
    }
    return sum / seeds;
  }
};

TEST_CASE("a random opening passes the same flow wherever it lies and at half the step, and more if wider",
          "[placement]") {
  const int number = GENERATE(range(1, 7));
  Dice dice(number);
  const OpeningPlan plan(dice, number % 3);
  CAPTURE(number, plan.width, plan.length);
  const double flow = plan.flow();
  CHECK(plan.moved(dice).flow() == Approx(flow).epsilon(0.05));
  CHECK(plan.flow(0.03125) == Approx(flow).epsilon(0.05));
  OpeningPlan wider = plan.moved(dice);
  wider.width += dice.between(0.15, 0.4);
  CHECK(wider.flow() > flow);
}

}  // namespace
}  // namespace crowdtide::testing
