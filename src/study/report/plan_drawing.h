#pragma once

#include "study/page/html.h"
#include "study/report/trial.h"

namespace crowdtide::report {

/// A floor with its halves of the stairs, as SVG in local metres with y pointing down. maps.js fills in the
/// heat, chooses the view, and works the gates.
page::Html draw_plan(const Trial& trial, int floor);

}  // namespace crowdtide::report
