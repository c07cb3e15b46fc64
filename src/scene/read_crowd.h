#pragma once

#include "scene/field.h"
#include "scene/scene.h"

namespace crowdtide {

/// Needs the scene's settings and places.
Crowd read_crowd(const Field& table, const Scene& scene);

}  // namespace crowdtide
