#pragma once

#include <span>

#include "engine/errand.h"
#include "viewer/draw/cutaway.h"
#include "viewer/draw/view.h"

namespace crowdtide::viewer {

/// Each led group's region, its planned path and its goal, in the colour of its crowd.
void draw_plans(const Scene& scene, std::span<const GroupState> groups, const Cutaway& cutaway,
                const View& view);

}  // namespace crowdtide::viewer
