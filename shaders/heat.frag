#version 450
// The heat map over a plan. It is a pass of its own, since a software driver pays for branches not taken.

#define SITE_VARYING in
#include "prepass.glsl"
#include "density.glsl"
#include "site.glsl"

layout(location = 0) out vec4 pixel;

void main() {
  vec4 tint = heat(surroundings_of(place.xy, Sheets(sheet_offsets, sheet_middle)).density);
  pixel = finish_kind == paving ? tint : vec4(0.0);
}
