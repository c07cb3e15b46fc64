#pragma once

#include <vector>

#include "import/read/json_tree.h"
#include "import/scenario.h"

namespace crowdtide::importing {

/// The ways from a start area of a JuPedSim web scenario, from either form of its routes.
std::vector<Way> read_jupedsim_ways(const Node& root, const Node& start, Notes& notes);

}  // namespace crowdtide::importing
