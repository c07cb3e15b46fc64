#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "viewer/draw/palette.h"

namespace crowdtide::viewer {

/// As in shaders/site.glsl.
enum class Finish : std::uint16_t { paving, land, concrete, painted, striped };

struct SiteVertex {
  glm::vec3 place;    ///< Local metres.
  float above_floor;  ///< Metres.
  glm::vec3 normal;
  Colour paint;
  Finish finish;
  std::uint16_t level;
};

struct SiteMesh {
  std::vector<SiteVertex> triangles;
  std::vector<SiteVertex> lines;
};

/// The height of a closed gate or a barrier, in metres.
inline constexpr double barrier_height = 1.3;
/// The width of the band that shows a load, in metres. It lies in front of the loaded face, so the two faces
/// of a thin wall each have their own.
inline constexpr double load_band_width = 0.2;

/// Returns the centre line of the band for a loaded face.
Segment load_band(const Segment& face);

/// Builds the static geometry: floors, walls, exits and the surrounding land. Scenes give no wall heights, so
/// the viewer chooses them.
SiteMesh build_structure(const Scene& scene);
/// Gates, obstacles and barriers as they are now.
SiteMesh build_fixtures(const Scene& scene, const Barriers& barriers);
/// A coloured band over each stretch of wall or gate that bears at least `least_shown_load`.
SiteMesh build_loads(const Scene& scene, std::span<const LoadedStretch> stretches);

}  // namespace crowdtide::viewer
