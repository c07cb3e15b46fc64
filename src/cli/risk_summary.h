#pragma once

// What `run` says of risk.

#include <span>

#include "cli/output.h"
#include "engine/results.h"
#include "scene/scene.h"

namespace crowdtide::cli {

Json risk_json(const Scene& scene, const Risk& risk, std::span<const Sample> samples);
void print_risk(const Scene& scene, const Risk& risk);

}  // namespace crowdtide::cli
