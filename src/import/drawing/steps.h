#pragma once

// The steps from a drawing to a scenario, in their order. They throw InputError, and note what they do.

#include <string>

#include "import/notes.h"
#include "import/plan.h"
#include "import/scenario.h"

namespace crowdtide::importing {

/// Drops shapes that lie far from all the rest, such as a line left at the origin of a survey.
void drop_strays(Plan& plan, Notes& notes);

/// Turns a map into true metres: from degrees, from feet, or from a projection that stretches.
void georeference(Plan& plan, const Options& options, Notes& notes);

/// Gives every layer the user's role or our guess. It does not depend on the unit.
void assign_roles(Plan& plan, const Options& options);

/// Returns the name of the unit. Asks for one if the size makes no sense.
std::string scale_to_metres(Plan& plan, const Options& options, Notes& notes);

/// Drops the arcs and leaves with which architects draw doors, since they would close every doorway.
void drop_door_swings(Plan& plan, Notes& notes);

/// Sets the scenario's outline and barriers.
void lay_floor(const Plan& plan, const Options& options, Scenario& scenario, Notes& notes);

/// Sets its exits, waypoints and crowds.
void lay_places(const Plan& plan, Scenario& scenario, Notes& notes);

}  // namespace crowdtide::importing
