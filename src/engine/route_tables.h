#pragma once

#include <vector>

#include "engine/device_memory.h"
#include "navigation/navigator.h"

namespace crowdtide {

/// For each crowd and each of its routes, the number of the first leg that is walked. The leg before it
/// is a wait, for those who stand still at the start.
using FirstLegs = std::vector<std::vector<int>>;

/// Puts the crowds' parameters and routes on the device.
FirstLegs upload_routes(const Ground& ground, const Navigator& navigator, DeviceMemory& memory,
                        kernels::World& world);

/// A distribution of times for the device, in units of `unit` seconds.
kernels::Durations tabulate(const Distribution& distribution, double unit);

/// The first tick at or after a time.
std::int32_t first_tick_from(double seconds);

}  // namespace crowdtide
