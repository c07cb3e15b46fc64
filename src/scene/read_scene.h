#pragma once

#include "scene/field.h"
#include "scene/scene.h"

namespace crowdtide {

/// Reads a document to which its variant and overrides have been applied.
void read_scene(const Field& root, Scene& scene);

}  // namespace crowdtide
