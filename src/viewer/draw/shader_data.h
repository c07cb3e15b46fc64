#pragma once

// The blocks that the host shares with the shaders, member for member. The GLSL file named at each one
// says what the members mean.

#include <array>
#include <cstddef>
#include <cstdint>
#include <glm/mat4x4.hpp>

#include "engine/simulation.h"

namespace crowdtide::viewer {

/// Marks an entry of `PrepassBlock::levels`.
inline constexpr std::uint32_t cut_away_bit = 0x100;

/// shaders/prepass.glsl
struct Sheets {
  glm::vec4 offsets;
  glm::vec4 middle;
};

/// shaders/prepass.glsl
struct PrepassBlock {
  std::array<glm::vec4, 8> palette;
  std::array<glm::vec4, 8> heat_palette;
  std::array<std::uint32_t, 256> levels;
  std::array<Sheets, 256> sheets;
  glm::vec3 pick_origin;
  float pick_reach;
  glm::vec3 pick_direction;
  std::int32_t followed;
  glm::ivec2 pages;
  float time;
  float lag;
  std::int32_t colouring;
  float scale_top;
  float heat_top;
  std::uint32_t history_mask;
  float surround_radius;
};

/// shaders/frame.glsl
struct FrameBlock {
  glm::mat4 world_to_clip;
  glm::mat4 clip_to_world;
  glm::mat4 world_to_shadow;
  glm::vec3 eye;
  float pixels_per_metre;
  glm::vec3 sun;
  float haze;
  glm::vec2 size;
  float fine_pixels;
  float coarse_pixels;
  float shadow_texel;
  std::uint32_t people_cast_shadows;
  std::uint32_t plan;
  std::uint32_t heat_map;
  std::int32_t hidden;
  std::uint32_t list_capacity;
  float stride_clock;
};

/// shaders/figures.glsl
struct PrepassResults {
  Figure followed{.id = -1};
  float heading = 0.0f;
  float density = 0.0f;
  std::uint32_t surround = 0;
  std::uint32_t best_pick_score = UINT32_MAX;
  std::int32_t picked = -1;
  std::uint32_t present = 0;
};

/// The byte offset of the first figure in a figure buffer, which begins with their count.
inline constexpr std::size_t figures_offset = sizeof(Figure);

inline std::size_t figure_buffer_bytes(std::size_t capacity) {
  return figures_offset + capacity * sizeof(Figure);
}

/// shaders/person.glsl
struct Pose {
  glm::vec3 feet;
  std::int32_t id;
  glm::vec3 heading_speed_density;
  std::uint32_t colour;
};

/// shaders/history.glsl
inline constexpr int trail_points = 8;
inline constexpr std::size_t history_entry_bytes = 32 + trail_points * sizeof(glm::vec4);

/// The indirect draws that shaders/cull_scan.comp fills. The first four each have a list of poses.
enum class Batch : std::uint8_t { fine, coarse, discs, casters, fine_contact, coarse_contact };
inline constexpr std::size_t list_count = 4;
inline constexpr std::size_t batch_count = 6;

/// shaders/cull.glsl
inline constexpr std::size_t poses_per_chunk = 32;
inline constexpr std::size_t chunk_bytes = 2 * sizeof(glm::uvec4);

inline std::size_t chunks_for(std::size_t poses) {
  return (poses + poses_per_chunk - 1) / poses_per_chunk;
}

/// The work groups that hold this many invocations.
inline std::uint32_t groups_for(std::size_t invocations) {
  constexpr std::size_t group_size = 64;
  return static_cast<std::uint32_t>((invocations + group_size - 1) / group_size);
}

}  // namespace crowdtide::viewer
