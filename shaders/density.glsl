// Looks up the engine's density map. src/viewer/draw/density_buffers.h fills these buffers.

// Persons/m² in each cell of 0.5 m, four to a tile.
layout(binding = 2) readonly restrict buffer Densities { float densities[]; };
// The engine's plane in pages of 16 x 16 tiles. The first entries say where each page starts, and a page holds its
// tiles' numbers.
layout(binding = 8) readonly restrict buffer TilePages { int tile_pages[]; };
// For each tile, its first wall and the end of its walls.
layout(binding = 14) readonly restrict buffer WallRanges { ivec2 wall_ranges[]; };
// Both ends of each wall in the plane, in metres. A wall faces left.
layout(binding = 15) readonly restrict buffer Walls { vec4 walls[]; };

const float wall_reach = 0.75;  // Metres. A tile lists at least the walls within this distance.

int tile_of(ivec2 cell) {
  // The plane has a border of one empty page.
  ivec2 tile = clamp((cell >> 1) + 16, ivec2(0), prepass.pages * 16 - 1);
  return tile_pages[tile_pages[(tile.y >> 4) * prepass.pages.x + (tile.x >> 4)] + (tile.y & 15) * 16 + (tile.x & 15)];
}

float density_in(ivec2 cell) { return densities[tile_of(cell) * 4 + (cell.y & 1) * 2 + (cell.x & 1)]; }

struct Surroundings {
  float density;  // Persons/m².
  float clearance;  // Metres to the nearest wall, and at most `wall_reach`.
};

// Interpolates between the four nearest cells, without those that a wall hides.
Surroundings surroundings_of(vec2 place, Sheets sheets) {
  vec2 here = place + (dot(sheets.middle.xyz, vec3(place, 1.0)) > 0.0 ? sheets.offsets.zw : sheets.offsets.xy);
  vec2 cells = 2.0 * here - 0.5;
  ivec2 first = ivec2(floor(cells));
  // From here to the four centres, in cells.
  vec4 x = vec4(0.0, 1.0, 0.0, 1.0) - fract(cells.x);
  vec4 y = vec4(0.0, 0.0, 1.0, 1.0) - fract(cells.y);
  // The small added weight keeps a far cell in use when it is the only visible one.
  vec4 weights = (1.0 - abs(x)) * (1.0 - abs(y)) + 4e-5;

  float clearance = wall_reach;
  ivec2 range = wall_ranges[tile_of(ivec2(floor(2.0 * here)))];
  for (int index = range.x; index < range.y; ++index) {
    vec4 ends = 2.0 * (walls[index] - here.xyxy);
    vec2 from = ends.xy, to = ends.zw, span = to - from;
    if (from.x * to.y <= from.y * to.x) continue;
    vec4 within = min(from.x * y - from.y * x, x * to.y - y * to.x);
    vec4 behind = span.y * (x - from.x) - span.x * (y - from.y);
    weights *= 1.0 - step(0.0, min(within, behind));
    vec2 nearest = from + span * clamp(-dot(from, span) / dot(span, span), 0.0, 1.0);
    clearance = min(clearance, 0.5 * length(nearest));
  }

  vec4 values = vec4(density_in(first), density_in(first + ivec2(1, 0)), density_in(first + ivec2(0, 1)),
                     density_in(first + 1));
  return Surroundings(dot(weights, values) / max(dot(weights, vec4(1.0)), 1e-9), clearance);
}
