#include "study/validation/catalogue.h"

#include <array>

#include "study/validation/procedures.h"

namespace crowdtide::validation {
namespace {

constexpr Entry lacking(std::string_view name, std::string_view title, std::string_view feature) {
  return {name, title, nullptr, 0, 0, feature};
}

// The quick subset has only tests that the default model passes. tests/cli/test_validate.py holds the misses.
// Tests with thousands of people use fewer seeds, because each run already averages over many people.
constexpr auto entries = std::to_array<Entry>({
    {"lab-corridors", "Measured one-way, two-way and corner flows", lab_corridors, 5, 5},
    {"lab-bottlenecks", "Measured flows through bottlenecks", lab_bottlenecks, 5, 5},
    {"lab-entrances", "Measured calm and eager crowds at an entrance", lab_entrances, 0, 10},
    {"lab-semicircle", "A measured crowd that pushes at two lanes", lab_semicircle, 1, 5},
    {"lab-time-step", "The same flows at half the time step", lab_time_step, 0, 10},

    {"numerical-doors", "Doors, shifted, turned and mirrored", numerical_doors},
    {"numerical-passages", "Passages, shifted, turned and mirrored", numerical_passages},
    {"numerical-stairs", "Stairs, shifted, turned and mirrored", numerical_stairs},
    {"numerical-loads", "The same loads at half the time step", numerical_loads, 2, 5},

    {"expected-shut-gate", "A calm crowd before a shut gate", expected_shut_gate, 1, 3},
    {"expected-slow-gate", "A calm crowd at a slow gate", expected_slow_gate, 1, 3},
    {"expected-two-way-stair", "Two-way flow on a narrow stair", expected_two_way_stair, 2, 5},
    {"expected-two-way-door", "Two-way flow through a door in a queue area", expected_two_way_door, 2},
    {"expected-lane", "A lane passes what its service time implies", expected_lane, 1, 3},
    {"expected-design-stair", "A stair under the design preset", expected_design_stair, 1, 5},
    {"expected-locality", "Queue areas and far gates switch no behaviour", expected_locality, 1, 3},

    {"rimea-1", "Speed in a corridor", rimea_corridor, 1},
    {"rimea-2", "Speed up a stair", rimea_stair_up, 1},
    {"rimea-3", "Speed down a stair", rimea_stair_down, 1},
    {"rimea-4", "Fundamental diagram", rimea_diagram, 0, 1},
    {"rimea-5", "Pre-movement time", rimea_delays, 10},
    {"rimea-6", "Round a corner", rimea_corner, 10},
    {"rimea-7", "Speeds by age", rimea_speeds, 2},
    {"rimea-8", "Parameter study on three floors", rimea_three_floors, 0, 3},
    {"rimea-9", "Leaving a large room", rimea_large_room, 0, 3},
    {"rimea-10", "Assigned exits", rimea_assigned_exits, 2},
    {"rimea-11", "Choice of exit", rimea_exit_choice, 1, 3},
    {"rimea-12a", "Bottleneck: distance of the goal", rimea_goal_distance},
    {"rimea-12b", "Bottleneck: length", rimea_door_length, 0, 30},
    {"rimea-12c", "Bottleneck: two in series", rimea_doors_in_series, 5},
    {"rimea-12d", "Bottleneck: width", rimea_door_width, 3},
    {"rimea-13", "Stairs under load", rimea_loaded_stair, 3},
    {"rimea-14", "Choice of route", rimea_route_choice, 1},
    {"rimea-15", "A crowd at a corner", rimea_wide_corner, 0, 3},
    {"rimea-16", "Single file", rimea_single_file, 3, 3},

    {"imo-1", "Speed in a corridor", imo_corridor, 1},
    {"imo-2", "Speed up a stair", imo_stair_up, 1},
    {"imo-3", "Speed down a stair", imo_stair_down, 1},
    {"imo-4", "Flow at an exit", imo_door, 10},
    {"imo-5", "Response time", rimea_delays, 10},
    {"imo-6", "Round a corner", imo_corner, 10},
    {"imo-7", "Speeds of a population", imo_speeds, 2},
    {"imo-8", "Counterflow", imo_counterflow, 5},
    {"imo-9", "Leaving a large room", imo_large_room, 0, 3},
    {"imo-10", "Assigned exits", imo_assigned_exits, 2},
    {"imo-11", "Queues at a stair", imo_stair_queue, 3},
    {"imo-12", "Flow against density", imo_diagram, 0, 1},

    {"iso-1", "Laws of pre-movement time", iso_delay_laws, 0, 1},
    {"iso-2", "Speed in a corridor", imo_corridor, 1},
    {"iso-3", "Speed on stairs", iso_stairs, 1},
    {"iso-4", "Round a corner", iso_corner},
    {"iso-5", "Speeds of a population", iso_speeds, 0, 2},
    {"iso-6", "Counterflow", imo_counterflow, 5},
    {"iso-7", "Behind a slow, wide person", iso_slow_leader, 2},
    {"iso-8", "Assigned exits", rimea_assigned_exits, 2},
    {"iso-9", "An exit that shuts", iso_shut_exit, 1},
    {"iso-10", "Queues at a stair", iso_stair_queue},
    {"iso-11", "Flow at an exit", iso_door, 10},
    {"iso-12", "Stairs of several widths", iso_stair_widths},
    {"iso-13", "Fundamental diagram", iso_diagram, 2},
    {"iso-14", "A group keeps together", iso_group},
    lacking("iso-15", "Social influence", "nobody chooses an exit because others do"),
    lacking("iso-16", "Familiar exits",
            "an exit is assigned or the quickest, and nobody weighs how well they know it"),
    {"iso-17", "Choice of route", iso_route_choice, 1},
    lacking("iso-18", "Speed in smoke", "there is no smoke"),
    lacking("iso-19", "Incapacitation", "there are no toxic gases"),
    lacking("iso-20", "Lifts", "there are no lifts"),
    lacking("iso-21", "Escalators", "there are no escalators"),
});

}  // namespace

std::span<const Entry> catalogue() {
  return entries;
}

}  // namespace crowdtide::validation
