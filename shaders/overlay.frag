#version 450

layout(binding = 4) uniform sampler2D glyphs;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 ink;
layout(location = 0) out vec4 pixel;

void main() {
  pixel = vec4(ink.rgb, ink.a * texture(glyphs, uv).r);
}
