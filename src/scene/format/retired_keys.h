#pragma once

#include <string_view>

#include "scene/format/field.h"
#include "scene/model_settings.h"

// The keys under `[model]` that have no effect. Scenes that set them still load, with a notice.

namespace crowdtide {

/// Returns the retired keys of `[model.SECTION]`.
Names retired_keys(std::string_view section);

/// Reads the retired keys of the table `[model]` into their deprecated fields, and warns of them.
void read_retired_keys(const Field& table, ModelSettings& model);

}  // namespace crowdtide
