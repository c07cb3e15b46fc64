#pragma once

#include <span>
#include <string>

#include "study/validation/result.h"

namespace crowdtide::validation {

/// A self-contained HTML page of every figure and plot. `subtitle` says how they were made.
std::string results_page(std::span<const Result> results, const std::string& subtitle);

}  // namespace crowdtide::validation
