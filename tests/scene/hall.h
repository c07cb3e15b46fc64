#pragma once

#include <catch2/catch.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "scene/load.h"

namespace crowdtide {

/// Seven lines, of which the crowd's table comes last, so that a test can add keys to it.
inline constexpr std::string_view hall_text = R"toml([levels.ground]
walkable = "POLYGON ((0 0, 30 0, 30 20, 0 20, 0 0))"
[exits.north]
area = "POLYGON ((4 19, 6 19, 6 21, 4 21, 4 19))"
[crowds.audience]
area = "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"
count = 100
)toml";

inline Scene hall_with(std::string_view more, std::vector<std::string> overrides = {},
                       std::string variant = "") {
  return parse_scene(std::string(hall_text) + std::string(more),
                     {std::move(variant), std::move(overrides), {}});
}

/// The faults that `action` throws, or none.
template <class Action>
std::vector<Fault> faults_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.faults();
  }
  return {};
}

struct Mistake {
  std::string text;
  std::string key;
  std::string words;  ///< Of the message.
};

inline Fault sole_fault(const std::vector<Fault>& faults, const Mistake& mistake) {
  CAPTURE(mistake.text);
  REQUIRE(faults.size() == 1);
  CHECK(faults[0].source.key == mistake.key);
  CHECK_THAT(describe(faults[0]), Catch::Contains(mistake.words));
  CHECK_FALSE(faults[0].remedy.empty());
  return faults[0];
}

}  // namespace crowdtide
