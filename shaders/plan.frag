#version 450
// The site as a drawing: flat colours, with walls in ink.

#define SITE_VARYING in
#include "site.glsl"

layout(location = 0) out vec4 pixel;

void main() {
  uint kind = finish_kind;
  vec3 colour = paint;
  if (kind == land) {
    colour = mix(paint, vec3(0.90, 0.92, 0.89), 0.78);
  } else if (kind == concrete) {
    colour = paint * vec3(0.76, 0.79, 0.85);
  } else if (kind == paving) {
    colour = mix(paint, vec3(1.0), 0.88);
  }
  pixel = vec4(colour, 1.0);
}
