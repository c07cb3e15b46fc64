#pragma once

#include "model/neighbours.h"
#include "model/steering/policies.h"
#include "scene/model_settings.h"

namespace crowdtide {

/// A policy as the step takes it, with the neighbours that it asks for.
struct CompiledTactic {
  kernels::Tactic tactic;
  kernels::SearchParams search;
};

/// `tactic` names any steering but "adaptive".
CompiledTactic compile_tactic(const TacticSettings& tactic, const BodySettings& body, double time_step);

}  // namespace crowdtide
