#pragma once

// The options that say what a trajectory file's header leaves out.

#include <array>

#include "cli/arguments.h"
#include "study/experiments/read_tracks.h"

namespace crowdtide::cli {

inline constexpr Option fps_option{"fps", "N",
                                   "A trajectory file's frames a second (default: from its header)"};
inline constexpr Option unit_option{"unit", "NAME", "Its unit: m, cm or mm (default: from its header)"};

inline TrajectoryFormat trajectory_format(const Arguments& arguments) {
  struct Unit {
    std::string_view name;
    double metres;
  };
  constexpr std::array units = {Unit{"m", 1.0}, Unit{"cm", 0.01}, Unit{"mm", 0.001}};
  const std::optional<std::string> unit = arguments.text("unit");
  return {arguments.number("fps", 0.01, 1e4),
          unit ? std::optional(choose(units, *unit, "--unit").metres) : std::nullopt};
}

}  // namespace crowdtide::cli
