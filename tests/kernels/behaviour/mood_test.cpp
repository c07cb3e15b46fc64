#include "model/behaviour/mood.h"

#include <catch2/catch.hpp>
#include <cmath>

namespace crowdtide::kernels {
namespace {

constexpr MoodParams mood_params{
    .impatience_rate = 0.5f, .closing_rate = 0.05f, .closing_gain = 10.0f, .frustration_rate = 1.0f / 600};

/// The mood of someone who wants 1 m/s, with the word packed and unpacked in every step as the engine does.
Mood<1> mood_after(Mood<1> mood, double seconds, float progress, float convergence, float time_step) {
  for (int step = 0; step < std::lround(seconds / time_step); ++step) {
    mood = Mood<1>::unpack(mood.after(mood_params, 1.0f, progress, convergence, time_step).pack(step));
  }
  return mood;
}

TEST_CASE("impatience and closeness relax towards their causes, at any time step", "[mood]") {
  const float time_step = GENERATE(0.0625f, 0.002f);
  const Mood<1> calm{0.0f, 0.0f, 0.0f};
  CHECK(mood_after(calm, 2, 0.2f, 0.0f, time_step).impatience.value ==
        Approx(0.8 * (1 - std::exp(-1))).margin(0.01));
  CHECK(mood_after(calm, 20, 1.0f, 0.06f, time_step).closeness.value ==
        Approx(0.6 * (1 - std::exp(-1))).margin(0.01));
  CHECK(mood_after({0.0f, 1.0f, 0.0f}, 40, 1.0f, 0.0f, time_step).closeness.value ==
        Approx(std::exp(-2)).margin(0.01));
}

TEST_CASE("frustration grows while a person is held up, and fades as fast when they walk", "[mood]") {
  const Mood<1> held = mood_after({1.0f, 0.0f, 0.0f}, 300, 0.0f, 0.0f, 0.0625f);
  CHECK(held.frustration.value == Approx(0.5).margin(0.01));
  CHECK(mood_after(held, 150, 1.0f, 0.0f, 0.0625f).frustration.value == Approx(0.25).margin(0.02));
}

TEST_CASE("no part of a mood spills into another", "[mood]") {
  for (int step = 0; step < 5000; ++step) {
    const Mood<1> mood = Mood<1>::unpack(Mood<1>{1.5f, -0.5f, 1.0f}.pack(step));
    REQUIRE(mood.impatience.value == 1.0f);
    REQUIRE(mood.closeness.value == 0.0f);
    REQUIRE(mood.frustration.value == 1.0f);
  }
}

}  // namespace
}  // namespace crowdtide::kernels
