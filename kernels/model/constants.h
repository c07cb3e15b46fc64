#pragma once

// The constants of the local behaviour that no scene can set. All are assumed, and none is fitted.
// docs/reference/model.md has the equations, and one table of these and of the scene's keys.

namespace crowdtide::kernels {

// The direction of the route.

/// Metres from a wall within which a route costs more.
constexpr float wall_clearance = 0.7f;
/// Metres over which the shortest paths are smoothed into streamlines.
constexpr float streamline_length = 0.7f;
/// Metres over which a crowd spreads to fill a bend.
constexpr float bend_length = 4.0f;
/// The least share of a smoothed flow that runs along the shortest path, so that the flow has no dead spot.
constexpr float least_progress = 0.4f;
/// Metres between a body and a wall within which turns towards the wall, and the swing, fade out.
constexpr float wall_margin = 0.15f;

// The density filter.

/// Persons/m², below which the drift towards lower density fades out.
constexpr float sparse_density = 0.5f;
/// Persons/m² that are added to the crowd ahead, so that one distant person is no oncoming crowd.
constexpr float lone_density = 0.1f;
/// Metres to the goal that a direction is judged by.
constexpr float goal_distance = 10.0f;
/// The weight of the customary side in the choice of direction, at a `keep_right` and an `avoid_oncoming`
/// of 1.
constexpr float customary_weight = 2.0f;

// Headway.

/// Metres from a body within which it shies from a wall, and a neighbour counts towards the convergence.
constexpr float elbow_room = 0.4f;
/// The urgency from which people keep no distance. Beyond it they only lean harder.
constexpr float eager_urgency = 0.5f;

// Passing.

/// Metres ahead and to the side within which people step aside for someone oncoming.
constexpr float sidestep_range = 2.0f;
constexpr float sidestep_width = 0.7f;
/// Metres by which someone oncoming must be on the customary side to be passed on the other, at a
/// `keep_right` of 1.
constexpr float customary_offset = 0.2f;
/// The share of a neighbour's repulsion that a fully impatient person ignores, under a policy of forces.
constexpr float insistence = 0.8f;

// Bodies.

/// Metres by which a fully impatient person comes nearer to a wall, by turning sideways.
constexpr float shoulder_turn = 0.048f;
/// Seconds in which ORCA takes up a velocity, and twice the time by which contacts are damped. With these
/// independent of the time step, so are the loads.
constexpr float reaction_time = 0.0625f;
/// The squeeze, in newtons, at which a person can no longer lean. It bounds the loads in a deep crowd.
constexpr float disabling_squeeze = 1000.0f;

/// Seconds of walking within which a wall counts, and the metres from the body within which it always does.
constexpr float wall_lookout_time = 0.65f;
constexpr float wall_lookout = 0.6f;
/// m/s at which a person steps out of a wall that they overlap, as when a gate closes on them.
constexpr float stepping_out = 0.5f;

// Gates.

/// Seconds for which a service point counts as busy with nobody at its line, while the next person steps up.
constexpr float step_up_time = 2.0f;

}  // namespace crowdtide::kernels
