#version 450
// The site in daylight.

#define SITE_VARYING in
#include "prepass.glsl"
#include "density.glsl"
#include "frame.glsl"
#include "light.glsl"
#include "site.glsl"

layout(location = 0) out vec4 pixel;

// How much of a pixel, `footprint` metres wide, is covered by joints 2 cm wide and `pitch` metres apart.
float joints(vec2 metres, vec2 footprint, float pitch) {
  vec2 away = abs(fract(metres / pitch + 0.5) - 0.5) * pitch;
  vec2 width = max(footprint, 0.02);
  vec2 cover = clamp(1.0 - away / width, 0.0, 1.0) * 0.02 / width;
  return max(cover.x, cover.y);
}

void main() {
  uint kind = finish_kind;
  bool upright = abs(normal.z) < 0.5;
  vec2 metres = upright ? vec2(dot(place.xy, vec2(-normal.y, normal.x)), above_floor) : place.xy;
  vec2 footprint = fwidth(metres);
  // Detail fades before it gets smaller than a pixel.
  float closeness = 1.0 / (1.0 + 30.0 * (footprint.x + footprint.y));
  float mottle = value_noise(0.11 * metres) - 0.5;
  float grain = (value_noise(1.3 * metres) + closeness * value_noise(19.0 * metres) - 0.5 - 0.5 * closeness);

  vec3 albedo = to_linear(paint);
  float openness = upright ? mix(0.72, 1.0, smoothstep(0.0, 1.6, above_floor)) : 1.0;
  float sun = sunlight(place, normal);
  if (kind == land) {
    albedo *= 1.0 + 0.07 * mottle + 0.12 * (value_noise(0.017 * metres) - 0.5) + 0.2 * closeness * grain;
  } else if (kind == striped) {
    float wave = abs(fract((metres.x + metres.y) / 0.7) - 0.5) - 0.25;
    albedo = mix(albedo, vec3(0.85), 0.3 + (smoothstep(-1.0, 1.0, wave / (footprint.x + 1e-3)) - 0.3) * closeness);
  } else if (kind != painted) {
    albedo *= (1.0 + 0.06 * mottle + 0.12 * closeness * grain) *
              (1.0 - 0.4 * joints(metres, footprint, kind == paving ? 2.0 : 3.0));
  }
  if (kind == paving) {
    Surroundings around = surroundings_of(place.xy, Sheets(sheet_offsets, sheet_middle));
    float density = around.density;
    vec4 tint = heat(density);
    // Walls and bodies hide the sky from the ground beside them, but the heat map must stay readable.
    float bare = frame.heat_map != 0u ? 1.0 - tint.a : 1.0;
    albedo = mix(to_linear(tint.rgb), albedo, bare);
    float shelter = 1.0 / (1.0 + 0.22 * density * bare);
    openness = mix(0.72, 1.0, smoothstep(-0.3, wall_reach, around.clearance)) * shelter;
    sun *= shelter;
  }
  pixel = vec4(finish(albedo * daylight(normal, sun, openness), place), 1.0);
}
