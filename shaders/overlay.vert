#version 450
// Dear ImGui's triangles, in pixels from the top left.

#include "frame.glsl"

layout(location = 0) in vec4 vertex_place_and_uv;
layout(location = 1) in vec4 vertex_ink;
layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 ink;

void main() {
  uv = vertex_place_and_uv.zw;
  ink = vertex_ink;
  gl_Position = vec4(2.0 * vertex_place_and_uv.xy / frame.size - 1.0, 0.0, 1.0);
}
