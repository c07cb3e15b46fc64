#version 450

layout(location = 0) in vec2 offset;
layout(location = 0) out vec4 pixel;

void main() {
  float inside = max(1.0 - dot(offset, offset), 0.0);
  pixel = vec4(0.03, 0.04, 0.07, 0.3 * inside * inside);
}
