#pragma once

#include "viewer/draw/renderer.h"

namespace crowdtide::viewer {

/// All that can be seen from the eye of `ride`, in equirectangular projection with `bearing` in the middle.
/// A stereo one has the left eye in the upper half.
Pixels draw_panorama(Renderer& renderer, const View& ride, double bearing, const Look& look, bool stereo);

}  // namespace crowdtide::viewer
