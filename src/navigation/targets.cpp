#include "navigation/targets.h"

#include <algorithm>
#include <utility>

#include "geometry/region_index.h"

namespace crowdtide {
namespace {

using kernels::RouteLattice;

/// Adds the floor's nodes within `tolerance` metres of the segment and in sight of it.
void add_goals_near(const Segment& segment, double tolerance, int exit, const RegionIndex& floor,
                    const Terrain& terrain, std::vector<Goal>& goals) {
  terrain.tiling().visit_tiles_near(segment, tolerance, [&](int tile) {
    for (int node = tile * RouteLattice::per_tile; node < (tile + 1) * RouteLattice::per_tile; ++node) {
      const Place place = terrain.tiling().centre<RouteLattice>(node);
      const Point offset = nearest_point(segment, to_point(place)) - to_point(place);
      const double gap = glm::length(offset);
      // Stops just short, so that a target drawn on a wall counts as in sight.
      const Place nearly = to_place(to_point(place) + offset * 0.98);
      if (gap <= tolerance && floor.contains(to_point(place)) && !terrain.walls().blocks(place, nearly)) {
        goals.push_back({node, static_cast<float>(gap), exit});
      }
    }
  });
}

void add_exit_goals(const Polygon& part, int exit, const RegionIndex& floor, const Terrain& terrain,
                    std::vector<Goal>& goals) {
  const Region region{part};
  const RegionIndex inside(region);
  const Box box = bounds(region);
  const Place first = RouteLattice::centre(to_place(box.min));
  const Place last = to_place(box.max);
  for (int y = first.y.value; y <= last.y.value; y += RouteLattice::units) {
    for (int x = first.x.value; x <= last.x.value; x += RouteLattice::units) {
      if (inside.contains(to_point({x, y})) && floor.contains(to_point({x, y}))) {
        goals.push_back({terrain.tiling().cell<RouteLattice>({x, y}), 0.0f, exit});
      }
    }
  }

  // An exit too shallow for a body to get its centre into is reached by touching it.
  constexpr double shallow = 0.4;
  constexpr double touch = 0.3;
  const std::vector<Segment> outline = edges(region);
  double perimeter = 0.0;
  for (const Segment& edge : outline) {
    perimeter += glm::distance(edge.from, edge.to);
  }
  if (2 * area(region) / perimeter < shallow) {
    for (const Segment& edge : outline) {
      add_goals_near(edge, touch, exit, floor, terrain, goals);
    }
  }
}

}  // namespace

std::vector<Target> route_of(const Crowd& crowd) {
  std::vector<Target> targets;
  targets.reserve(crowd.route.size() + 1);
  for (const int waypoint : crowd.route) {
    targets.push_back({waypoint, std::nullopt});
  }
  targets.push_back({std::nullopt, crowd.exit});
  return targets;
}

Segment aim_line(const Waypoint& waypoint) {
  constexpr double inset = 0.4;
  const Point span = waypoint.line.to - waypoint.line.from;
  const Point trim = span * (inset / std::max(glm::length(span), 4 * inset));
  return {waypoint.line.from + trim, waypoint.line.to - trim};
}

std::vector<Goal> goals_of(const Target& target, const Scene& scene, const Terrain& terrain) {
  const RegionIndex floor(scene.levels.front().floor);
  std::vector<Goal> goals;
  if (target.waypoint) {
    constexpr double near_enough = 0.5;
    add_goals_near(scene.waypoints[*target.waypoint].line, near_enough, 0, floor, terrain, goals);
    return goals;
  }
  for (int exit = 0; std::cmp_less(exit, scene.exits.size()); ++exit) {
    if (target.exit.value_or(exit) == exit) {
      for (const Polygon& part : scene.exits[exit].area) {
        add_exit_goals(part, exit, floor, terrain, goals);
      }
    }
  }
  return goals;
}

}  // namespace crowdtide
