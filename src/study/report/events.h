#pragma once

#include <string>
#include <vector>

#include "study/report/trial.h"

namespace crowdtide::report {

struct Event {
  double time = 0.0;  ///< Seconds.
  std::string what;   ///< "Gate “north” closes"
};

/// What the timetable and live changes did while a run lasted, in no order.
std::vector<Event> events_of(const Trial& trial);

}  // namespace crowdtide::report
