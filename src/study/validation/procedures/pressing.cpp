// Tests of crowds that push.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "study/validation/procedures.h"
#include "study/validation/statistics.h"

namespace crowdtide::validation {
namespace {

/// The mean state of a crowd from 20 s to the end of the run, mapped as in the semicircle experiment.
class Press {
 public:
  explicit Press(Trial& trial) {
    trial.look_each_second();
    while (trial.look()) {
      if (trial.time() > 20) {
        note(trial.agents());
      }
    }
  }

  /// The density of the densest square of 4 by 4 cells, in persons/m².
  [[nodiscard]] double densest_square() const {
    double most = 0.0;
    for (const auto& [corner, heads] : heads_) {
      double sum = 0.0;
      for (int cell = 0; cell < 16; ++cell) {
        const auto found = heads_.find({corner.first + cell % 4, corner.second + cell / 4});
        sum += found == heads_.end() ? 0.0 : found->second;
      }
      most = std::max(most, sum);
    }
    return most / (16 * cell_area * samples());
  }
  /// The area of the cells with at least `density` persons/m², in m².
  [[nodiscard]] double area_from(double density) const {
    const auto is_dense = [&](const auto& cell) { return cell.second >= density * cell_area * samples(); };
    return cell_area * static_cast<double>(std::ranges::count_if(heads_, is_dense));
  }
  /// The mean squeeze on the tenth of the people who are squeezed hardest, in newtons.
  [[nodiscard]] double squeeze() const { return mean(squeezes_); }

 private:
  static constexpr double side = 0.5;  ///< Of a cell, in metres.
  static constexpr double cell_area = side * side;

  [[nodiscard]] double samples() const { return static_cast<double>(squeezes_.size()); }

  void note(const std::vector<Agent>& agents) {
    for (const Agent& agent : agents) {
      heads_[{std::floor(agent.position.x / side), std::floor(agent.position.y / side)}] += 1.0;
    }
    // A load sums all contacts, so a force of F from both sides is a squeeze of F.
    std::vector<double> squeezes = each(agents, [](const Agent& agent) { return agent.load / 2; });
    std::ranges::sort(squeezes, std::greater());
    squeezes.resize(squeezes.size() / 10);
    squeezes_.push_back(mean(squeezes));
  }

  std::map<std::pair<int, int>, double> heads_;  ///< Summed over the samples.
  std::vector<double> squeezes_;                 ///< One for each sample.
};

}  // namespace

void lab_semicircle(Test& test) {
  // Sieben, Schumann and Seyfried (2017); the scene has the full credit.
  constexpr double measured = 8.14;
  const auto runs = test.runs<Press>({.scene = "crowding/semicircle", .cut_short = true});
  test.report("Densest 4 m², measured as 8.14", mean(each(runs, &Press::densest_square)), "/m²",
              within(0.15 * measured, measured));
  for (const auto& [density, area] : {std::pair(5.0, 20.5), {7.0, 11.25}}) {
    test.report(fmt::format("Area from {} /m², measured as {}", density, area),
                mean(each(runs, [from = density](const Press& run) { return run.area_from(from); })), "m²");
  }
  test.depart("each lane is metered to the measured flow, so only the packing is judged");
}

void numerical_loads(Test& test) {
  for (const std::string variant : {"", "dead-end"}) {
    Setup setup{.scene = "crowding/semicircle", .variant = variant, .cut_short = true};
    const double whole = mean(each(test.runs<Press>(setup), &Press::squeeze));
    setup.settings = {fmt::format("simulation.time_step={}", test.scenes(setup).front().time_step / 2)};
    const double halved = mean(each(test.runs<Press>(setup), &Press::squeeze));
    test.report(
        fmt::format("Squeeze on the worst tenth {}", variant.empty() ? "of the semicircle" : "in a dead end"),
        whole, "N");
    test.report("Its change at half the step", 100 * (halved / whole - 1), "%",
                {.least = -20, .most = 20, .strict = true});
  }
}

}  // namespace crowdtide::validation
