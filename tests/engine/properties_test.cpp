// What must hold in any scene, on random ones. CROWDTIDE_CASES=FIRST-LAST chooses other cases than the usual.

#include <cstdlib>

#include "engine/watch.h"
#include "support/dice.h"

namespace crowdtide::testing {
namespace {

constexpr double hall_depth = 8.0;

/// A hall that partitions with one door each cut into rooms. It is made of rectangles, so that the oracle
/// needs no geometry of the engine's.
struct RandomHall {
  double length = 0.0;
  std::vector<Box> blocks;
  std::vector<std::string> doors;  ///< Lines.

  explicit RandomHall(Dice& dice) {
    const int rooms = static_cast<int>(dice.between(1, 4));
    for (int room = 0; room < rooms; ++room) {
      const double west = length;
      length += dice.between(5, 8);
      if (dice.between(0, 1) < 0.5) {
        const Point corner(dice.between(west + 1.5, length - 3), dice.between(1.5, hall_depth - 3));
        blocks.push_back({corner, corner + Point(dice.between(0.05, 1.5), dice.between(0.05, 1.5))});
      }
      const double thickness = dice.between(0, 1) < 0.5 ? 0.01 : dice.between(0.1, 1);
      const double south = dice.between(0.1, hall_depth - 2.6);
      const double north = south + dice.between(0.8, 2.5);
      blocks.push_back({{length, 0}, {length + thickness, south}});
      blocks.push_back({{length, north}, {length + thickness, hall_depth}});
      doors.push_back(line({length + thickness / 2, south}, {length + thickness / 2, north}));
      length += thickness;
    }
    length += 4;
  }

  [[nodiscard]] bool has_floor_at(Point point) const {
    const auto holds = [&](const Box& block) {
      return point.x > block.min.x && point.x < block.max.x && point.y > block.min.y && point.y < block.max.y;
    };
    return holds({{0, 0}, {length, hall_depth}}) && std::ranges::none_of(blocks, holds);
  }
};

std::string random_steering(Dice& dice) {
  std::vector<std::string_view> names = selectable_policies();
  names.emplace_back("adaptive");
  return std::string(names[static_cast<std::size_t>(dice.between(0, 1000)) % names.size()]);
}

void add_random_gates(Sketch& sketch, const RandomHall& hall, Dice& dice) {
  for (int number = 0; const std::string& door : hall.doors) {
    const double kind = dice.between(0, 6);
    const double from = dice.between(0, 8);
    const std::string rule = kind < 1   ? fmt::format("closed = [[{}, {}]]", from, from + dice.between(1, 15))
                             : kind < 2 ? fmt::format("per_minute = {}", dice.between(30, 120))
                             : kind < 3 ? std::string("service_time = { min = 0.3, max = 1.5 }")
                                        : std::string();
    if (!rule.empty()) {
      sketch.set(fmt::format("gates.g{}", number++), fmt::format("{{ line = {}, {} }}", door, rule));
    }
  }
}

Sketch random_scene(const RandomHall& hall, Dice& dice) {
  std::vector<std::string> obstacles;
  obstacles.reserve(hall.blocks.size());
  for (const Box& block : hall.blocks) {
    obstacles.push_back(box(block.min.x, block.min.y, block.max.x, block.max.y));
  }
  Sketch sketch(box(0, 0, hall.length, hall_depth), obstacles);
  sketch.exit("west", box(0, 0, 0.5, hall_depth))
      .exit("east", box(hall.length - 0.5, 0, hall.length, hall_depth));
  sketch.duration(900).steering(random_steering(dice));
  sketch.set("simulation.time_step", dice.between(0.03, 0.25));
  sketch.set("simulation.seed", static_cast<int>(dice.between(1, 1e6)));
  sketch.set("model.density_filter", dice.between(0, 1) < 0.7);
  add_random_gates(sketch, hall, dice);
  sketch.crowd("placed", fmt::format(R"(area = {}, count = {}, route = ["east"], urgency = {}, radius = {})",
                                     box(0.5, 0, 5, hall_depth), static_cast<int>(dice.between(1, 25)),
                                     std::max(dice.between(-2, 1), 0.0), dice.between(0.15, 0.25)));
  sketch.crowd(
      "arriving",
      fmt::format(R"(area = {}, arrivals = [{{ to = 10, count = {} }}], route = ["{}"], steering = "{}")",
                  box(hall.length - 3, 0, hall.length - 1, hall_depth), static_cast<int>(dice.between(1, 10)),
                  dice.between(0, 1) < 0.5 ? "west" : "east", random_steering(dice)));
  return sketch;
}

std::pair<int, int> chosen_cases() {
  const char* setting = std::getenv("CROWDTIDE_CASES");  // NOLINT(concurrency-mt-unsafe)
  const std::string text = setting != nullptr ? setting : "1-60";
  return {std::stoi(text), std::stoi(text.substr(text.find('-') + 1))};
}

TEST_CASE("in a random scene everyone is counted, stays on the floor, and gets out", "[properties]") {
  const int number = GENERATE(range(chosen_cases().first, chosen_cases().second + 1));
  Dice dice(number);
  const RandomHall hall(dice);
  const Sketch sketch = random_scene(hall, dice);
  CAPTURE(number, sketch.text());

  int astray = 0;
  const Simulation simulation = watch(sketch, [&](const Agent& agent, double /*time*/) {
    const bool is_finite =
        std::isfinite(glm::length(agent.velocity) + glm::length(agent.heading) + agent.load);
    astray += is_finite && hall.has_floor_at(agent.position) ? 0 : 1;
  });
  CHECK(astray == 0);
  CHECK(std::isfinite(simulation.summary().peak_density));
  check_everyone_left(simulation);
}

}  // namespace
}  // namespace crowdtide::testing
