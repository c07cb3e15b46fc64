#pragma once

#include <string>

#include "model/world.h"
#include "scene/scene.h"

namespace crowdtide {

/// The row of parameters for people who steer by the named policy.
kernels::Behaviour make_behaviour(const ModelSettings& model, const std::string& steering, double time_step);

/// The scene's seed, for draws in the step.
std::uint32_t device_seed(const Scene& scene);

}  // namespace crowdtide
