// The outputs of site.vert, which are the inputs of the site's fragment shaders.

layout(location = 0) SITE_VARYING vec3 place;
layout(location = 1) flat SITE_VARYING vec3 normal;
layout(location = 2) flat SITE_VARYING vec3 paint;  // sRGB.
layout(location = 3) flat SITE_VARYING uint finish_kind;
layout(location = 4) SITE_VARYING float above_floor;  // Metres.
// The level's `Sheets`. A software driver is slow to look them up for each pixel.
layout(location = 5) flat SITE_VARYING vec4 sheet_offsets;
layout(location = 6) flat SITE_VARYING vec4 sheet_middle;

// These match `Finish` in src/viewer/mesh/site_mesh.h.
const uint paving = 0u, land = 1u, concrete = 2u, painted = 3u, striped = 4u;
