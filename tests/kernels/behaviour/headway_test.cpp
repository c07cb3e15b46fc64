#include "model/behaviour/headway.h"

#include <catch2/catch.hpp>
#include <cmath>

#include "support/lanes.h"

namespace crowdtide::kernels {
namespace {

using glm::dvec2;

constexpr HeadwayParams headway_params{.time_gap = 0.5f,
                                       .anticipation = 0.4f,
                                       .standstill_gap = 0.2f,
                                       .lane_width = 1.0f,
                                       .walking_speed = 0.3f,
                                       .overtaking = 0.5f,
                                       .wall_shyness = 0.4f};

struct Other {
  dvec2 offset;
  dvec2 velocity{0, 0};
  dvec2 heading{1, 0};
  bool has_right_of_way = true;
};

/// The law as someone sees it who heads east at `speed`. Bodies touch at 0.4 m.
Headway<1> among(std::initializer_list<Other> others, double speed = 0.0, double eager = 0.0) {
  Headway<1> headway(headway_params, testing::walker({speed, 0}), testing::lane(eager));
  for (const Other& other : others) {
    headway.meet(testing::neighbour(other.offset, other.velocity),
                 {0.4f, 0.4f, 1.0f, testing::lane(other.heading),
                  other.has_right_of_way ? Mask<1>::all() : Mask<1>::none()});
  }
  return headway;
}

dvec2 limited(const Headway<1>& headway, float closeness = 0.0f) {
  return testing::plain(headway.limit({1.3f, 0.0f}, closeness));
}

TEST_CASE("a follower's speed is the gap over the time gap, plus a share of the leader's", "[headway]") {
  CHECK(limited(among({{{0.8, 0}}})).x == Approx(0.2 / 0.5));
  CHECK(limited(among({{{0.8, 0}, {1, 0}}})).x == Approx(0.2 / 0.5 + 0.4));
  CHECK(limited(among({{{1.9, 0}}})).x == Approx(1.3));
  CHECK(limited(among({{{1.1, 0}}, {{0.7, 0}}})).x == Approx(0.1 / 0.5));
}

TEST_CASE("a calm follower stops at the standstill gap, and an eager one at contact", "[headway]") {
  CHECK(limited(among({{{0.59, 0}}})).x == 0.0);
  CHECK(limited(among({{{0.59, 0}}}, 0.0, 1.0)).x == Approx(0.19 / 0.5));
  CHECK(limited(among({{{0.39, 0}}}, 0.0, 1.0)).x == 0.0);
}

TEST_CASE("those who stand keep their distance to the side, and those who walk do not", "[headway]") {
  const Other beside{{0.3, 0.45}};
  CHECK(limited(among({beside})).x == 0.0);
  CHECK(limited(among({beside}, 0.3)).x == Approx((std::hypot(0.3, 0.45 * 0.6 / 0.4) - 0.6) / 0.5));
}

TEST_CASE("only someone ahead who goes the same way and has the right of way is a leader", "[headway]") {
  const Other other = GENERATE(Other{{-0.5, 0}}, Other{{0.5, 0}, {0, 0}, {-1, 0}},
                               Other{{0.5, 0}, {0, 0}, {0, 0}}, Other{{0.5, 0}, {0, 0}, {1, 0}, false});
  CHECK(limited(among({other})).x == Approx(1.3));
}

TEST_CASE("a follower steps round the leader's nearer side, unless hemmed in", "[headway]") {
  const Headway<1> blocked = among({{{0.4, 0.3}}});
  CHECK(limited(blocked).y == Approx(-1.3 * 0.5 * 0.6));
  CHECK(limited(blocked, 1.0f).y == 0.0);
}

TEST_CASE("a calm walker turns off a wall within elbow room, and an eager one does not", "[headway]") {
  const auto turn = [](float distance, double eager) {
    Headway<1> headway = among({}, 1.0, eager);
    headway.meet(WallContact<1>{{0.0f, 1.0f}, distance}, 0.2f);
    return limited(headway).y / limited(headway).x;
  };
  CHECK(turn(0.4f, 0.0) == Approx(0.4 * 0.25));
  CHECK(turn(0.61f, 0.0) == 0.0);
  CHECK(turn(0.2f, 1.0) == 0.0);
}

TEST_CASE("convergence is speed over the distance to where paths meet, and zero in a lane", "[headway]") {
  const auto making_for = [](dvec2 goal, dvec2 offset) {
    return Other{offset, {0, 0}, glm::normalize(goal - offset)};
  };
  const auto convergence = [&](dvec2 goal, double speed) {
    return among({making_for(goal, {0, 0.4}), making_for(goal, {0, -0.4}), making_for(goal, {0.05, 0.39}),
                  making_for(goal, {0.05, -0.39})},
                 speed)
        .convergence()
        .value;
  };
  // The estimate is damped, so it reads somewhat low.
  CHECK(convergence({4, 0}, 0.4) == Approx(0.4 / 4).epsilon(0.15));
  CHECK(convergence({4, 0}, 0.0) == 0.0f);
  CHECK(convergence({1e6, 0}, 0.4) == Approx(0.0).margin(1e-5));
}

TEST_CASE("urgency and closeness add up to eagerness, which is whole at an urgency of a half", "[headway]") {
  CHECK(eagerness<1>(0.2f, 0.25f).value == Approx(0.7));
  CHECK(eagerness<1>(0.0f, 0.5f).value == 1.0f);
}

}  // namespace
}  // namespace crowdtide::kernels
