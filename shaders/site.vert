#version 450

#define SITE_VARYING out
#include "prepass.glsl"
#include "frame.glsl"
#include "site.glsl"

layout(constant_id = 0) const bool from_the_sun = false;

invariant gl_Position;  // The heat map is drawn at the very depth of the floor.

layout(location = 0) in vec4 vertex_place;  // With the height above its floor in w.
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec4 vertex_paint;
layout(location = 3) in uvec2 vertex_finish_and_level;

void main() {
  place = vertex_place.xyz;
  above_floor = vertex_place.w;
  normal = vertex_normal;
  paint = vertex_paint.bgr;
  uint level = vertex_finish_and_level.y;
  finish_kind = vertex_finish_and_level.x;
  sheet_offsets = prepass.sheets[level].offsets;
  sheet_middle = prepass.sheets[level].middle;
  gl_Position = (from_the_sun ? frame.world_to_shadow : frame.world_to_clip) * vec4(place, 1.0);
  const vec4 out_of_sight = vec4(2.0, 2.0, 2.0, 1.0);
  if (is_cut_away(level)) gl_Position = out_of_sight;
}
