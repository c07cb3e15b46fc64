#pragma once

#include "scene/field.h"
#include "scene/scene.h"

// One reader for each kind of named place. They need the scene's settings and floor.
namespace crowdtide {

Obstacle read_obstacle(const Field& table, const Scene& scene);
Exit read_exit(const Field& table, const Scene& scene);
Waypoint read_waypoint(const Field& table, const Scene& scene);
Gate read_gate(const Field& table, const Scene& scene);
Measurement read_measurement(const Field& table, const Scene& scene);

}  // namespace crowdtide
