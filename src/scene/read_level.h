#pragma once

#include "scene/field.h"
#include "scene/scene.h"

namespace crowdtide {

/// Sets the scene's `origin` and `levels` from `[levels]`. Leaves `levels` empty when there is no floor.
void read_levels(const Field& levels, Scene& scene);

}  // namespace crowdtide
