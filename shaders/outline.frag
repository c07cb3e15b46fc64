#version 450
// Lines round the tops of walls, which show however thin the wall is.

#define SITE_VARYING in
#include "frame.glsl"
#include "site.glsl"

layout(location = 0) out vec4 pixel;

void main() {
  pixel = vec4(paint, frame.plan != 0u ? 1.0 : 0.3);
}
