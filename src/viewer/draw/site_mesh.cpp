#include "viewer/draw/site_mesh.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/operations.h"
#include "viewer/draw/floor_map.h"
#include "viewer/draw/triangles.h"

namespace crowdtide::viewer {
namespace {

// Metres.
constexpr double wall_height = 2.2;
constexpr double wall_thickness = 0.35;
constexpr double obstacle_height = 1.8;
constexpr double marking_height = 0.02;  ///< Enough to lie over the floor from any distance.
constexpr double land_reach = 12'000.0;  ///< Beyond this all is haze.

struct Material {
  Finish finish;
  Colour paint;
};

constexpr Material paving{Finish::paving, 0xc4c1b8};
constexpr Material lawn{Finish::land, 0x879b78};
constexpr Material concrete{Finish::concrete, 0xe2ded5};
constexpr Material steel{Finish::painted, 0x59616b};
constexpr Material ink{Finish::painted, 0x3a4250};

class Builder {
 public:
  Builder(const Scene& scene, int level, SiteMesh& mesh) : scene_(&scene), level_(level), mesh_(&mesh) {}

  void sheet(const Region& region, double height, Material material) {
    for (const Ring& triangle : triangles_of(region)) {
      const glm::dvec3 first = on_floor(*scene_, level_, triangle[0]);
      const glm::dvec3 normal = glm::cross(on_floor(*scene_, level_, triangle[1]) - first,
                                           on_floor(*scene_, level_, triangle[2]) - first);
      for (const Point corner : triangle) {
        mesh_->triangles.push_back(vertex(corner, height, normal.z < 0.0 ? -normal : normal, material));
      }
    }
  }

  void block(const Region& region, double bottom, double top, Material material) {
    sheet(region, top, material);
    for (const auto& [from, to] : edges(region)) {
      const glm::dvec3 outward(to.y - from.y, from.x - to.x, 0.0);
      for (const auto& [corner, height] :
           {std::pair(from, bottom), {to, bottom}, {to, top}, {from, bottom}, {to, top}, {from, top}}) {
        mesh_->triangles.push_back(vertex(corner, height, outward, material));
      }
    }
  }

  void outlined_block(const Region& region, double top, Material material) {
    block(region, 0.0, top, material);
    for (const Segment& edge : edges(region)) {
      line(edge, top + marking_height, ink);
    }
  }

  void line(const Segment& segment, double height, Material material) {
    for (const Point end : {segment.from, segment.to}) {
      mesh_->lines.push_back(vertex(end, height, {0.0, 0.0, 1.0}, material));
    }
  }

 private:
  [[nodiscard]] SiteVertex vertex(Point place, double height, glm::dvec3 normal, Material material) const {
    return {.place = on_floor(*scene_, level_, place) + glm::dvec3(0.0, 0.0, height),
            .above_floor = static_cast<float>(height),
            .normal = glm::normalize(normal),
            .paint = material.paint,
            .finish = material.finish,
            .level = static_cast<std::uint16_t>(level_)};
  }

  const Scene* scene_;
  int level_;
  SiteMesh* mesh_;
};

Region strip(const Segment& line, double width) {
  const Point along = glm::normalize(line.to - line.from);
  const Point left = 0.5 * width * Point(-along.y, along.x);
  return {{.outline = {line.from - left, line.to - left, line.to + left, line.from + left}}};
}

Region post(Point centre, double width) {
  return rectangle({centre - 0.5 * width, centre + 0.5 * width});
}

bool is_convex(const Ring& ring) {
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point corner = ring[(i + 1) % ring.size()];
    if (cross(corner - ring[i], ring[(i + 2) % ring.size()] - corner) < 0.0) {
      return false;
    }
  }
  return true;
}

/// A hole in the floor is taken for a building if it is convex or small, and otherwise for walled land.
std::vector<Region> buildings_in(const Region& floor) {
  constexpr double least_land = 300.0;  // m².
  std::vector<Region> buildings;
  for (const Polygon& polygon : floor) {
    for (const Ring& hole : polygon.holes) {
      const Region inside = {{.outline = {hole.rbegin(), hole.rend()}}};
      if (is_convex(inside.front().outline) || area(inside) < least_land) {
        // Only a floor in several parts can have one of them inside a hole.
        buildings.push_back(floor.size() > 1 ? subtract(inside, floor) : inside);
      }
    }
  }
  return buildings;
}

/// Returns all the ground that it covers.
Region build_level(Builder builder, const Region& floor) {
  builder.sheet(floor, 0.0, paving);
  std::vector<Polygon> parts = floor;
  for (const Region& building : buildings_in(floor)) {
    builder.outlined_block(building, std::clamp(0.3 * std::sqrt(area(building)), wall_height, 9.0), concrete);
    parts.insert(parts.end(), building.begin(), building.end());
  }
  const Region enclosed = unite(parts);
  Region covered = inflate(enclosed, wall_thickness);
  builder.outlined_block(subtract(covered, enclosed), wall_height, concrete);
  return covered;
}

/// Two striped rails on posts, over a band on the floor that shows from above.
void build_barrier(Builder& builder, const Segment& line) {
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

void build_open_gate(Builder& builder, const Segment& line) {
  constexpr Material blue{Finish::painted, open_colour};
  builder.sheet(strip(line, 0.25), 1.5 * marking_height, blue);
  builder.line(line, 2.0 * marking_height, blue);
  for (const Point end : {line.from, line.to}) {
    builder.block(post(end, 0.14), 0.0, barrier_height, blue);
  }
}

}  // namespace

SiteMesh build_structure(const Scene& scene) {
  SiteMesh mesh;
  const Box box = site_bounds(scene);
  Region land = rectangle({box.min - land_reach, box.max + land_reach});
  for (int level = 0; level < std::ssize(scene.levels); ++level) {
    land = subtract(land, build_level({scene, level, mesh}, scene.levels[level].floor));
  }
  Builder ground(scene, 0, mesh);
  ground.sheet(land, 0.0, lawn);
  for (const Exit& exit : scene.exits) {
    ground.sheet(exit.area, marking_height, {Finish::painted, exit_colour});
  }
  return mesh;
}

SiteMesh build_fixtures(const Scene& scene, const Barriers& barriers) {
  SiteMesh mesh;
  Builder ground(scene, 0, mesh);
  for (std::size_t i = 0; i < barriers.gates.size(); ++i) {
    (barriers.gates[i] ? build_barrier : build_open_gate)(ground, scene.gates[i].line);
  }
  for (std::size_t i = 0; i < barriers.obstacles.size(); ++i) {
    if (barriers.obstacles[i]) {
      ground.outlined_block(scene.obstacles[i].area, obstacle_height, {Finish::painted, obstacle_colour});
    }
  }
  for (const AddBarrier& barrier : barriers.added) {
    Builder builder(scene, barrier.level, mesh);
    build_barrier(builder, barrier.line);
  }
  return mesh;
}

}  // namespace crowdtide::viewer
