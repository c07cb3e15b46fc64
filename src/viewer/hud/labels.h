#pragma once

#include <span>

#include "engine/results.h"
#include "scene/scene.h"
#include "viewer/draw/cutaway.h"
#include "viewer/draw/view.h"

namespace crowdtide::viewer {

/// Names gates, groups, exits and obstacles. A label that finds no room gives way to the more urgent ones.
/// They keep clear of the pixels that are `taken`. Of things that repeat, only the nearest is named.
void draw_labels(const Scene& scene, const Barriers& barriers, std::span<const GroupState> groups,
                 const Cutaway& cutaway, const View& view, std::vector<Box> taken);

/// For a plan, in which the crowd that presses on a barrier would hide it.
void stroke_barriers(const Scene& scene, const Barriers& barriers, const Cutaway& cutaway, const View& view);

/// A ring round the followed person, and the circle within which their surround is counted.
void draw_marker(glm::dvec3 feet, const View& view);

}  // namespace crowdtide::viewer
