// One picture's camera and light. Mirrored in src/viewer/draw/shader_data.h.

layout(binding = 1) readonly restrict buffer Frame {
  mat4 world_to_clip;  // Depth falls from 1 at the near plane to 0.
  mat4 clip_to_world;
  mat4 world_to_shadow;
  vec3 eye;
  float pixels_per_metre;  // At a clip w of 1.
  vec3 sun;  // Towards it.
  float haze;  // Per metre.
  vec2 size;  // Pixels.
  float fine_pixels;  // A metre must cover so many for a fine figure,
  float coarse_pixels;  // and so many for a coarse one.
  float shadow_texel;  // Metres.
  uint people_cast_shadows;
  uint plan;
  uint heat_map;
  int hidden;  // The id of the person whose eyes these are, or -1.
  uint list_capacity;
  float stride_clock;  // Seconds, modulo 100.
} frame;
