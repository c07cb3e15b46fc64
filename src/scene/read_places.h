#pragma once

#include "scene/field.h"
#include "scene/site.h"

// One reader for each kind of named place. They need the scene's settings and levels.
namespace crowdtide {

Obstacle read_obstacle(const Field& table, const Site& site);
Queue read_queue(const Field& table, const Site& site);
Penalty read_penalty(const Field& table, const Site& site);
Exit read_exit(const Field& table, const Site& site);
Waypoint read_waypoint(const Field& table, const Site& site);
Gate read_gate(const Field& table, const Site& site);
Measurement read_measurement(const Field& table, const Site& site);

}  // namespace crowdtide
