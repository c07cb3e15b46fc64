#pragma once

#include <optional>
#include <vector>

#include "scene/format/field.h"
#include "scene/scene.h"

namespace crowdtide {

/// Reads a crowd's urgency: one level for the whole run, or a list of tables that each give a level and its
/// start time.
std::vector<UrgencyChange> read_urgency(const Field& field, std::optional<double> clock);

/// Reads the time of being held up that makes a person fully urgent, in seconds.
std::optional<double> read_urgent_after(const Field& field);

}  // namespace crowdtide
