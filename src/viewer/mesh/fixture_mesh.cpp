#include <cmath>

#include "viewer/mesh/mesh_builder.h"

namespace crowdtide::viewer {
namespace {

constexpr double obstacle_height = 1.8;  ///< Metres.
constexpr Material steel{Finish::painted, 0x59616b};

Region post(Point centre, double width) {
  return rectangle({centre - 0.5 * width, centre + 0.5 * width});
}

/// Two striped rails on posts, over a band on the floor that shows from above.
void build_barrier(MeshBuilder builder, const Segment& line) {
  constexpr double post_spacing = 2.5;
  builder.sheet(strip(line, 0.5), 1.5 * marking_height, {Finish::painted, closed_colour});
  builder.line(line, barrier_height + marking_height, {Finish::painted, closed_colour});
  for (const double top : {0.6 * barrier_height, barrier_height}) {
    builder.block(strip(line, 0.06), top - 0.28, top, {Finish::striped, closed_colour});
  }
  const int bays = static_cast<int>(std::ceil(glm::distance(line.from, line.to) / post_spacing));
  for (int i = 0; i <= bays; ++i) {
    builder.block(post(line.from + (line.to - line.from) * (1.0 * i / bays), 0.09), 0.0,
                  barrier_height + 0.05, steel);
  }
}

void build_open_gate(MeshBuilder builder, const Segment& line) {
  constexpr Material blue{Finish::painted, open_colour};
  builder.sheet(strip(line, 0.25), 1.5 * marking_height, blue);
  builder.line(line, 2.0 * marking_height, blue);
  for (const Point end : {line.from, line.to}) {
    builder.block(post(end, 0.14), 0.0, barrier_height, blue);
  }
}

/// A fixture follows the surface under its midpoint, since its ends may lie just off that surface.
Surface surface_at(const Scene& scene, int level, Point place) {
  Surface base{.height = scene.levels[level].height};
  for (const Surface& surface : scene.surfaces) {
    if (surface.level == level && contains(surface.area, place)) {
      base = surface;
    }
  }
  return base;
}

}  // namespace

SiteMesh build_fixtures(const Scene& scene, const Barriers& barriers) {
  SiteMesh mesh;
  const auto builder_at = [&](int level, Point place) {
    return MeshBuilder(mesh, level, surface_at(scene, level, place));
  };
  for (std::size_t i = 0; i < barriers.gates.size(); ++i) {
    const Gate& gate = scene.gates[i];
    (barriers.gates[i] ? build_barrier : build_open_gate)(builder_at(gate.level, middle(gate.line)),
                                                          gate.line);
  }
  for (std::size_t i = 0; i < barriers.obstacles.size(); ++i) {
    if (const Obstacle& obstacle = scene.obstacles[i]; barriers.obstacles[i]) {
      const Box box = bounds(obstacle.area);
      builder_at(obstacle.level, middle({box.min, box.max}))
          .outlined_block(obstacle.area, 0.0, obstacle_height, {Finish::painted, obstacle_colour});
    }
  }
  for (const AddBarrier& barrier : barriers.added) {
    build_barrier(builder_at(barrier.level, middle(barrier.line)), barrier.line);
  }
  return mesh;
}

Segment load_band(const Segment& face) {
  const Point forward = 0.5 * load_band_width * left_of(heading(face));
  return {face.from + forward, face.to + forward};
}

SiteMesh build_loads(const Scene& scene, std::span<const LoadedStretch> stretches) {
  // Metres. The band is above people's heads and the usual walls, so that it shows from either side.
  constexpr double bottom = 1.9;
  constexpr double top = 2.3;
  SiteMesh mesh;
  for (const auto& [face, level, load] : stretches) {
    if (load >= least_shown_load) {
      const Segment line = load_band(face);
      MeshBuilder(mesh, level, surface_at(scene, level, middle(line)))
          .block(strip(line, load_band_width), bottom, top,
                 {Finish::painted, colour_at(barrier_palette, load)});
    }
  }
  return mesh;
}

}  // namespace crowdtide::viewer
