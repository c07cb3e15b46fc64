#include "engine/errand.h"

#include <algorithm>
#include <array>

namespace crowdtide {

std::string_view name_of(Outcome outcome) {
  constexpr std::array<std::string_view, 4> names{"under way", "arrived", "replaced", "no path"};
  return names[static_cast<std::size_t>(std::min(outcome, Outcome::no_room))];
}

std::string_view reason_for(Outcome outcome) {
  constexpr std::array<std::string_view, outcome_count> reasons{
      "",
      "",
      "",
      "the goal is off the floor or too near a wall",
      "walls or closed gates cut the goal off",
      "another group stands at the goal",
      "other groups hold every way"};
  return reasons[static_cast<std::size_t>(outcome)];
}

}  // namespace crowdtide
