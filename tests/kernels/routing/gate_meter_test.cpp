#include "model/routing/gate_meter.h"

#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <vector>

namespace crowdtide::kernels {
namespace {

/// Returns the steps at which people pass a service point that needs 32 steps for each. The next is at its
/// line `away` steps after the last one has passed.
std::vector<int> served_at(int away) {
  Durations service{};
  std::ranges::fill(service.seconds, 32.0f);
  GateMeter meter{};
  meter.quota = 1000;
  meter.service = &service;
  meter.step_up = 40;
  std::vector<int> steps;
  for (int step = 0; step < 1000; ++step) {
    const auto id = static_cast<std::int32_t>(steps.size());
    if (steps.empty() || step >= steps.back() + away) {
      meter.admits(id) ? steps.push_back(step) : meter.bid(id, step);
    }
    meter.issue_tickets(std::ssize(steps), step + 1);
  }
  return steps;
}

TEST_CASE("a service time includes stepping up, but an idle point saves nothing", "[gate_meter]") {
  const std::vector<int> queued = served_at(GENERATE(1, 15, 30));
  CHECK(queued.at(20) - queued.at(0) == 20 * 32);
  const std::vector<int> sparse = served_at(100);
  CHECK(sparse.at(5) - sparse.at(4) == 100 + 32);
}

TEST_CASE("everyone at a gate has the same chance, whatever its period", "[gate_meter]") {
  GateMeter meter{};
  meter.quota = 10000;
  meter.per_step = 1.0 / GENERATE(8, 16, 48);
  std::array<int, 4> wins{};
  int total = 0;
  for (int step = 0; total < 400; ++step) {
    for (int id = 0; id < 4; ++id) {
      if (meter.admits(id)) {
        ++wins.at(id);
        ++total;
      }
      meter.bid(id, step);
    }
    meter.issue_tickets(total, step + 1);
  }
  // The binomial law has a mean of 100 and a deviation of 8.7.
  CHECK(std::ranges::min(wins) > 70);
}

}  // namespace
}  // namespace crowdtide::kernels
