#version 450
// The site as a drawing: flat colours, with walls in ink.

#define SITE_VARYING in
#include "survey.glsl"
#include "frame.glsl"
#include "site.glsl"

layout(location = 0) out vec4 pixel;

void main() {
  uint surface = surface_and_level.x;
  vec3 colour = paint;
  if (surface == land) {
    colour = mix(paint, vec3(0.90, 0.92, 0.89), 0.78);
  } else if (surface == concrete) {
    colour = paint * vec3(0.76, 0.79, 0.85);
  } else if (surface == paving) {
    vec4 tint = heat(density_of(smoothed_at(place.xy, surface_and_level.y)));
    colour = mix(min(paint * 1.3, 0.99), tint.rgb, frame.heat_map != 0u ? tint.a : 0.0);
  }
  pixel = vec4(colour, 1.0);
}
