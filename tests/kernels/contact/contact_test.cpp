#include "model/contact/contact.h"
#include "model/space/wall_search.h"

#include <catch2/catch.hpp>
#include <cmath>
#include <vector>

#include "support/dice.h"
#include "support/lanes.h"

namespace crowdtide::kernels {
namespace {

using glm::dvec2;
using testing::lane;
using testing::plain;

TEST_CASE("an overlap pushes as a spring would on the body's mass", "[body]") {
  constexpr double stiffness = 3000;
  constexpr double mass = 80;
  constexpr double time_step = 0.0625;
  const BodyParams params{stiffness, static_cast<float>(stiffness * time_step * time_step / mass), 5.0f,
                          1.3f};
  const SteeringAgent<1> walker = testing::walker({0, 0});
  Contact<1> contact;
  contact.meet(walker, testing::neighbour({0.35, 0}, {0, 0}), 0.4f);
  contact.meet(walker, testing::neighbour({0, -0.38}, {0, 0}), 0.4f);
  contact.meet(walker, testing::neighbour({0.3, 0.3}, {0, 0}), 0.4f);

  const dvec2 force =
      plain(free_stride(walker, Vec2<1>::zero(), contact, params)) * mass / (time_step * time_step);
  CHECK(force.x == Approx(-stiffness * 0.05).epsilon(1e-4));
  CHECK(force.y == Approx(stiffness * 0.02).epsilon(1e-4));
  CHECK(contact.depth.value == Approx(0.07).epsilon(1e-4));
}

TEST_CASE("a person leans only on someone they touch, and less the harder they are squeezed", "[body]") {
  const BodyParams params{.stiffness = 5000, .lean = 100.0f / 5000};
  const auto push_when_squeezed = [&](float newtons) {
    Contact<1> contact{Vec2<1>::zero(), 2 * newtons / params.stiffness};
    contact.lean({1.0f, 0.0f}, params);
    return contact.overlap.x.value * params.stiffness;
  };
  CHECK(push_when_squeezed(0) == 0.0f);
  CHECK(push_when_squeezed(250) == Approx(75));
  CHECK(push_when_squeezed(1200) == 0.0f);
}

TEST_CASE("steering is limited in acceleration and in speed", "[body]") {
  const BodyParams params;
  const auto velocity_after = [&](dvec2 velocity) {
    return plain(free_stride(testing::walker(velocity), {100.0f, 0.0f}, {}, params)) / 0.0625;
  };
  CHECK(velocity_after({0.5, 0}).x == Approx(0.5 + 5 * 0.0625));
  CHECK(velocity_after({1.9, 0}).x == Approx(2.0));
}

TEST_CASE("no stride crosses a wall, whatever the tangle", "[body]") {
  const auto place = [](dvec2 point) { return Place<1>{0, 0} + lane(point); };
  testing::Dice dice(6);
  int stopped = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    std::vector<Line<1>> lines;
    for (int wall = 0; wall <= trial % 7; ++wall) {
      const Place<1> from = place(dice.in_square(1.5));
      const Place<1> to = place(dice.in_square(1.5));
      lines.push_back({from.x, from.y, to.x, to.y});
      lines.push_back({to.x, to.y, from.x, from.y});
    }
    const auto count = static_cast<int>(lines.size());
    lines.push_back({});
    const WallView<1> walls(lines.data(), {0, count, count, -1}, place({0, 0}));
    const dvec2 wanted = dice.direction() * dice.between(0.0, 1.2);
    const dvec2 taken =
        plain(stop_at_walls(testing::walker({0, 0}), lane(wanted), nearest_walls<1>(walls, 0.8f), walls));

    for (const Line<1>& line : lines) {
      CAPTURE(trial);
      REQUIRE(crossing(line, place({0, 0}), place(taken)) == 0);
      stopped += crossing(line, place({0, 0}), place(wanted)) > 0 ? 1 : 0;
    }
  }
  CHECK(stopped > 1000);
}

TEST_CASE("a body slides along a wall without catching on its joints", "[body]") {
  constexpr int metre = 1 << fraction_bits;
  const std::vector<Line<1>> lines{{-metre, 0, 0, 0}, {0, 0, metre / 50, 0}, {metre / 50, 0, metre, 0}, {}};
  const WallView<1> walls(lines.data(), {0, 3, 3, -1}, {-metre / 20, metre / 5});
  const dvec2 taken =
      plain(stop_at_walls(testing::walker({0, 0}), {0.1f, -0.05f}, nearest_walls<1>(walls, 0.8f), walls));
  CHECK(taken.x == Approx(0.1));
  CHECK(taken.y == Approx(0.0).margin(1e-4));
}

}  // namespace
}  // namespace crowdtide::kernels
