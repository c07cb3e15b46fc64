// The per-frame settings that do not depend on the camera. Mirrored in src/viewer/draw/shader_data.h.

// Where a level lies in the engine's plane. A stair lies on the sheets of both its floors.
struct Sheets {
  vec4 offsets;  // To the lower sheet in xy, and to the upper one in zw.
  vec4 middle;  // The upper sheet holds the points whose (x, y, 1) has a positive product with this.
};

layout(binding = 0) uniform PrepassBlock {
  vec4 palette[8];  // sRGB, from 0 to scale_top.
  vec4 heat_palette[8];
  uvec4 levels[64];  // For each level, its layer in the low byte, and 0x100 if it is cut away.
  Sheets sheets[256];
  vec3 pick_origin;
  float pick_reach;  // Metres from the ray; 0 picks nobody.
  vec3 pick_direction;
  int followed;  // An id, or -1.
  ivec2 pages;  // Along x and y; see density.glsl.
  float time;  // Seconds.
  float lag;  // Seconds by which the figures are ahead of `time`.
  int colouring;
  float scale_top;
  float heat_top;
  uint history_mask;
  float surround_radius;
} prepass;

const int by_clothes = 0, by_density = 1, by_speed = 2, by_load = 3, by_crowd = 4, by_policy = 5;

uint layer_of(uint level) { return prepass.levels[level / 4u][level % 4u] & 0xffu; }
bool is_cut_away(uint level) { return prepass.levels[level / 4u][level % 4u] > 0xffu; }

// The colour at `share`, 0 to 1, of a palette. It is a macro because a function would copy the array.
#define RAMP(stops, share) \
  mix(stops[int(min((share) * 7.0, 6.0))].rgb, stops[int(min((share) * 7.0, 6.0)) + 1].rgb, \
      (share) * 7.0 - floor(min((share) * 7.0, 6.0)))

// The heat map: an sRGB colour, and how much it covers. Empty floor stays bare.
vec4 heat(float density) {
  float share = clamp(density / prepass.heat_top, 0.0, 1.0);
  return vec4(RAMP(prepass.heat_palette, share), 0.75 * smoothstep(0.05, 0.6, density));
}
