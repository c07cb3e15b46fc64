#pragma once

#include <vector>

#include "engine/device_memory.h"
#include "navigation/navigator.h"
#include "scene/population.h"

namespace crowdtide {

/// Puts the people on the device: their parameters, their routes, those placed and those to come.
/// Returns the entrances, which belong in the tally because the host follows their progress.
std::vector<kernels::Entrance> upload_crowds(const Scene& scene, const Population& population,
                                             const Navigator& navigator, DeviceMemory& memory,
                                             kernels::World& world);

}  // namespace crowdtide
