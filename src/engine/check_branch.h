#pragma once

#include <string>
#include <vector>

#include "scene/scene.h"

namespace crowdtide {

/// The dotted keys in which two scenes differ, for a run that is to go from one to the other at `time`
/// seconds. Throws InputError with every change that a run under way cannot take, and why.
std::vector<std::string> check_branch(const Scene& before, const Scene& after, double time);

/// Whether they make the same run. A scene that an earlier version stored may list its keys in another order.
bool is_same_scene(const Scene& first, const Scene& second);

}  // namespace crowdtide
