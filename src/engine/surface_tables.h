#pragma once

#include "engine/device_memory.h"
#include "navigation/ground.h"

namespace crowdtide {

kernels::Patch make_patch(const Scene& scene, const LaidSurface& laid);
kernels::Slope<1> make_slope(const Surface& surface);

void upload_surfaces(const Ground& ground, DeviceMemory& memory, kernels::Surfaces& tables);

/// The slots that ghosts can take at once, with so many people in all.
std::size_t ghost_slots(const Ground& ground, std::size_t people);

}  // namespace crowdtide
