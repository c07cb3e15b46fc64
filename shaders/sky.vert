#version 450
// One triangle that covers the screen, behind everything.

#include "frame.glsl"

layout(location = 0) out vec3 ray;

void main() {
  vec2 corner = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4.0 - 1.0;
  gl_Position = vec4(corner, 0.0, 1.0);
  // Depth 0 is infinitely far, so this is a direction.
  ray = (frame.clip_to_world * gl_Position).xyz;
}
