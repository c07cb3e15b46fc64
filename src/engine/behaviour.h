#pragma once

#include <string>

#include "model/world.h"
#include "scene/model_settings.h"

namespace crowdtide {

/// The row of parameters for people who steer by the named policy.
kernels::Behaviour make_behaviour(const ModelSettings& model, const std::string& steering, double time_step);

}  // namespace crowdtide
