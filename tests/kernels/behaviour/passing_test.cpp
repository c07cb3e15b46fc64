#include "model/behaviour/passing.h"

#include <catch2/catch.hpp>

#include "support/dice.h"
#include "support/lanes.h"

namespace crowdtide::kernels {
namespace {

using glm::dvec2;

constexpr PassingParams passing_params{.keep_right = 0.5f, .squeeze = 0.5f};

Body<1> body(dvec2 heading, float impatience = 0.0f) {
  return {0.2f, testing::lane(heading.x), testing::lane(heading.y), Mood<1>{impatience, 0.0f, 0.0f}.pack(0)};
}

Interaction<1> meeting(const Body<1>& self, const Body<1>& other, dvec2 offset, bool wins_tie = true,
                       float compression = 0.0f) {
  return Passing<1>(passing_params, self, compression)
      .meet(Mask<1>::all(), other, testing::lane(offset), wins_tie ? Mask<1>::all() : Mask<1>::none());
}

TEST_CASE("of two people exactly one yields, and both agree on where they touch", "[passing]") {
  testing::Dice dice(3);
  for (int trial = 0; trial < 300; ++trial) {
    const dvec2 heading = dice.direction();
    const Body<1> one = body(heading, static_cast<float>(dice.between(0, 1)));
    const Body<1> other = body(trial % 3 == 0 ? -heading : dice.direction());
    const dvec2 offset = dice.in_square(1.0);
    const Interaction<1> there = meeting(one, other, offset, true);
    const Interaction<1> back = meeting(other, one, -offset, false);
    REQUIRE(any(there.yields) != any(back.yields));
    REQUIRE(there.touching.value == back.touching.value);
  }
}

TEST_CASE("of two who make for one door, the nearer has the right of way", "[passing]") {
  testing::Dice dice(4);
  for (int trial = 0; trial < 300; ++trial) {
    const dvec2 one = dice.in_square(3.0);
    const dvec2 other = dice.in_square(3.0);
    const Interaction<1> seen =
        meeting(body(glm::normalize(-one)), body(glm::normalize(-other)), other - one);
    REQUIRE(any(seen.yields) == (glm::length(other) < glm::length(one)));
  }
}

TEST_CASE("impatient people turn their shoulders only to those who face them, and to walls", "[passing]") {
  const Body<1> impatient = body({1, 0}, 1.0f);
  CHECK(meeting(impatient, body({-1, 0}), {1, 0}).touching.value == Approx(0.2));
  CHECK(meeting(impatient, body({1, 0}), {1, 0}).touching.value == Approx(0.4));
  CHECK(meeting(body({1, 0}), body({-1, 0}), {1, 0}).touching.value == Approx(0.4));
  CHECK(Passing<1>(passing_params, impatient, 0.0f).slim_radius().value == Approx(0.152));
}

TEST_CASE("an impatient leader and an eager person accept contact, and a calm follower does not",
          "[passing]") {
  const Body<1> impatient = body({1, 0}, 1.0f);
  CHECK(meeting(impatient, impatient, {-0.1, 0.4}).spacing.value == Approx(0.2));
  CHECK(meeting(impatient, impatient, {0.1, 0.4}).spacing.value == Approx(0.4));
  CHECK(meeting(impatient, impatient, {0.1, 0.4}, true, 0.07f).spacing.value == Approx(0.33));
}

TEST_CASE("people step to the right of someone oncoming, unless that one is plainly there", "[passing]") {
  const auto turn = [](dvec2 offset) {
    Passing<1> passing(passing_params, body({1, 0}), 0.0f);
    passing.meet(Mask<1>::all(), body({-1, 0}), testing::lane(offset), Mask<1>::all());
    const dvec2 turned = testing::plain(passing.turn_aside({1.0f, 0.0f}));
    return turned.y / turned.x;
  };
  CHECK(turn({1, 0}) == Approx(-0.5 * 0.5));
  CHECK(turn({1, -0.35}) == Approx(0.5 * 0.5 * 0.5));
  CHECK(turn({1, 0.8}) == 0.0);
  CHECK(turn({-1, 0}) == 0.0);
}

}  // namespace
}  // namespace crowdtide::kernels
