#pragma once

#include "study/validation/test.h"

// The procedures that run and judge each test. A test that two standards share is named after the first.
namespace crowdtide::validation {

// laboratory.cpp
void lab_corridors(Test& test);
void lab_bottlenecks(Test& test);
void lab_entrances(Test& test);
void lab_time_step(Test& test);

// pressing.cpp
void lab_semicircle(Test& test);
void numerical_loads(Test& test);

// placement.cpp
void numerical_doors(Test& test);
void numerical_passages(Test& test);
void numerical_stairs(Test& test);

// queues.cpp
void expected_shut_gate(Test& test);
void expected_slow_gate(Test& test);
void expected_two_way_stair(Test& test);
void expected_two_way_door(Test& test);
void expected_lane(Test& test);
void expected_design_stair(Test& test);
void expected_locality(Test& test);

// walking.cpp
void rimea_corridor(Test& test);
void imo_corridor(Test& test);
void rimea_corner(Test& test);
void imo_corner(Test& test);
void iso_corner(Test& test);
void rimea_speeds(Test& test);
void imo_speeds(Test& test);
void iso_speeds(Test& test);
void rimea_wide_corner(Test& test);
void imo_counterflow(Test& test);
void iso_slow_leader(Test& test);
void iso_group(Test& test);

// delays.cpp
void rimea_delays(Test& test);
void iso_delay_laws(Test& test);

// diagrams.cpp
void rimea_diagram(Test& test);
void imo_diagram(Test& test);
void iso_diagram(Test& test);
void rimea_single_file(Test& test);

// doors.cpp
void imo_door(Test& test);
void iso_door(Test& test);
void rimea_large_room(Test& test);
void imo_large_room(Test& test);
void rimea_goal_distance(Test& test);
void rimea_door_length(Test& test);
void rimea_doors_in_series(Test& test);
void rimea_door_width(Test& test);

// stairs.cpp
void rimea_stair_up(Test& test);
void rimea_stair_down(Test& test);
void imo_stair_up(Test& test);
void imo_stair_down(Test& test);
void iso_stairs(Test& test);
void rimea_three_floors(Test& test);
void rimea_loaded_stair(Test& test);
void imo_stair_queue(Test& test);
void iso_stair_queue(Test& test);
void iso_stair_widths(Test& test);

// routes.cpp
void rimea_assigned_exits(Test& test);
void imo_assigned_exits(Test& test);
void rimea_exit_choice(Test& test);
void rimea_route_choice(Test& test);
void iso_route_choice(Test& test);
void iso_shut_exit(Test& test);

}  // namespace crowdtide::validation
