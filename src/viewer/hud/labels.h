#pragma once

#include <span>

#include "engine/results.h"
#include "scene/scene.h"
#include "viewer/draw/cutaway.h"
#include "viewer/draw/view.h"

namespace crowdtide::viewer {

/// Labels gates, groups, exits and obstacles, avoiding the pixel boxes in `taken`. Where there is too little
/// room, the more urgent labels win. Of repeated objects, only the nearest copy is labelled.
void draw_labels(const Scene& scene, const Barriers& barriers, std::span<const GroupState> groups,
                 const Cutaway& cutaway, const View& view, std::vector<Box> taken);

/// Draws barriers on top of a plan view, in which a crowd pressing on a barrier would hide it.
void stroke_barriers(const Scene& scene, const Barriers& barriers, const Cutaway& cutaway, const View& view);
/// Colours the loaded stretches of wall and gate on a plan, with a line that shows at any scale.
void stroke_loads(const Scene& scene, std::span<const LoadedStretch> stretches, const Cutaway& cutaway,
                  const View& view);

/// Draws a ring around the followed person, and the circle within which their surround density is counted.
void draw_marker(glm::dvec3 feet, const View& view);

}  // namespace crowdtide::viewer
