#version 450
// Gives each agent a heading, a colour and a trail, and counts the agents round the followed one.

#define HISTORY_ACCESS restrict
#include "prepass.glsl"
#include "density.glsl"
#include "figures.glsl"
#include "person.glsl"
#include "history.glsl"

layout(local_size_x = 64) in;

vec3 colour_of(Figure figure, float density) {
  if (prepass.colouring == by_clothes) return shirt_of(figure.id);
  if (prepass.colouring >= by_crowd) {
    uint category = prepass.colouring == by_crowd ? crowd_of(figure) : policy_of(figure);
    // 0.22 in linear light is half the brightness in sRGB.
    return prepass.palette[category % 8u].rgb * (category / 8u % 2u == 0u ? 1.0 : 0.22);
  }
  float value = prepass.colouring == by_density ? density
                : prepass.colouring == by_speed ? length(figure.velocity) : figure.load;
  float share = clamp(value / prepass.scale_top, 0.0, 1.0);
  return RAMP(prepass.palette, share);
}

// Updates an agent's stored state to the current time, and returns the direction that it faces.
vec2 update_history(Figure figure) {
  uint entry = uint(figure.id) & prepass.history_mask;
  vec3 last_feet = history[entry].feet;
  float last_time = history[entry].time;
  vec2 facing = history[entry].facing;
  if (history[entry].id_plus_one != figure.id + 1 || last_time > prepass.time) {
    float angle = 6.2832 * trait(figure.id, trait_heading);
    facing = figure.velocity + 0.01 * vec2(cos(angle), sin(angle));
    last_feet = figure.feet;
    last_time = prepass.time - trail_points;
  } else {
    // A person turns as if towing a trailer, so jostling on the spot does not spin them round.
    const float tow_bar = 0.5;
    facing = facing * tow_bar + figure.feet.xy - last_feet.xy;
  }
  facing = dot(facing, facing) > 1e-12 ? normalize(facing) : vec2(1.0, 0.0);

  int second = int(floor(prepass.time));
  for (int tick = max(int(floor(last_time)) + 1, second - trail_points + 1); tick <= second; ++tick) {
    float share = (float(tick) - last_time) / (prepass.time - last_time);
    history[entry].trail[tick & (trail_points - 1)].xyz = mix(last_feet, figure.feet, share);
  }
  history[entry].feet = figure.feet;
  history[entry].id_plus_one = figure.id + 1;
  history[entry].facing = facing;
  history[entry].time = prepass.time;
  return facing;
}

void main() {
  uint slot = gl_GlobalInvocationID.x;
  if (slot >= poses.length()) return;
  Figure figure = figure_now(slot);
  if (slot >= figure_count || figure.id < 0) {
    poses[slot].id = -1;
    return;
  }
  vec2 facing = update_history(figure);
  float heading = atan(facing.y, facing.x);
  float density = surroundings_of(figure.feet.xy, prepass.sheets[level_of(figure)]).density;
  poses[slot] = Pose(figure.feet, figure.id, heading, length(figure.velocity), density,
                     packUnorm4x8(vec4(colour_of(figure, density), 1.0)));
  if (is_cut_away(level_of(figure))) poses[slot].id = -1;

  if (figure.id == prepass.followed) {
    results.heading = heading;
    results.density = density;
  } else if (results.followed.id >= 0 && layer_of(figure) == layer_of(results.followed) &&
             distance(figure.feet.xy, results.followed.feet.xy) <= prepass.surround_radius) {
    atomicAdd(results.surround, 1u);
  }
  // The slack allows for two shaders rounding the score differently.
  uint score = pick_score(figure);
  if (score != no_pick && score <= results.best_pick_score + 1u) atomicMin(results.picked, uint(figure.id));
}
