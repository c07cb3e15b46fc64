#pragma once

#include <optional>

#include "viewer/draw/cutaway.h"
#include "viewer/draw/view.h"

namespace crowdtide::viewer {

struct Spot {
  int level = 0;        ///< Index into `Scene::levels`.
  double height = 0.0;  ///< Metres.
};

/// Where a ray first meets a floor or stair that is shown. Steps count as a smooth slope.
std::optional<Spot> pick_floor(const Scene& scene, const Cutaway& cutaway, const Ray& ray);

/// Where a ray comes down to a height. None above the horizon, or close to it.
std::optional<Point> descend_to(double height, const Ray& ray);

}  // namespace crowdtide::viewer
