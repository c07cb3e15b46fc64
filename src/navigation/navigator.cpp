#include "navigation/navigator.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <limits>

#include "navigation/sight.h"
#include "navigation/swing.h"

namespace crowdtide {

using kernels::Passage;
using kernels::RouteLattice;

Navigator::Navigator(const Scene& scene, const Tiling& tiling, const std::vector<Line>& lasting_walls)
    : scene_(&scene),
      terrain_(tiling, lasting_walls),
      field_size_(static_cast<std::size_t>(tiling.count() + 1) * RouteLattice::per_tile) {
  for (const Crowd& crowd : scene.crowds) {
    for (const Target& target : route_of(crowd)) {
      if (std::ranges::find(targets_, target) == targets_.end()) {
        targets_.push_back(target);
      }
    }
  }
  if (const std::size_t most = std::numeric_limits<std::int32_t>::max() / field_size_;
      targets_.size() > most) {
    throw InputError(Fault{
        scene.source,
        fmt::format("the routes have {} targets, and a floor this large allows {}", targets_.size(), most),
        "Let crowds share waypoints and exits, or trim the floor"});
  }
  signposts_ = plan(terrain_);
}

int Navigator::field_start(const Target& target) const {
  return static_cast<int>((std::ranges::find(targets_, target) - targets_.begin()) * field_size_);
}

std::vector<std::int32_t> Navigator::plan(const Terrain& terrain) const {
  std::vector<std::int32_t> signposts(targets_.size() * field_size_);
  tbb::parallel_for(std::size_t{0}, targets_.size(), [&](std::size_t index) {
    const Target& target = targets_[index];
    const std::span field = std::span(signposts).subspan(index * field_size_, field_size_);
    march(terrain, goals_of(target, *scene_, terrain), field);
    mark_swing(terrain, field);
    if (target.waypoint) {
      mark_sight(terrain, aim_line(scene_->waypoints[*target.waypoint]), field);
    }
  });
  return signposts;
}

std::vector<std::int32_t> Navigator::replan(const std::vector<Line>& walls) const {
  std::vector<std::int32_t> signposts = plan(Terrain(terrain_.tiling(), walls));
  for (std::size_t node = 0; node < signposts.size(); ++node) {
    const Signpost old{signposts_[node]};
    if (signposts[node] == 0 && !any(old.is(Passage::none))) {
      // A goal beyond a closed gate holds an exit's number, and no direction worth keeping.
      signposts[node] = any(old.is(Passage::open)) ? old.with(Passage::shut).word.value : 0;
    }
  }
  return signposts;
}

bool Navigator::has_way(Point start, const Target& target) const {
  const Tiling& tiling = terrain_.tiling();
  const Place place = to_place(start);
  const int first = field_start(target);
  // Any node in sight round about will do: people back out of nooks that the field does not reach.
  for (const int row : {0, -1, 1}) {
    for (const int column : {0, -1, 1}) {
      const Place node = RouteLattice::centre(
          Place{place.x + column * RouteLattice::units, place.y + row * RouteLattice::units});
      if (signposts_[first + tiling.cell<RouteLattice>(node)] != 0 && !terrain_.walls().blocks(place, node)) {
        return true;
      }
    }
  }
  return false;
}

bool Navigator::has_way(const Target& from, const Target& to) const {
  const int first = field_start(to);
  return std::ranges::any_of(goals_of(from, *scene_, terrain_),
                             [&](const Goal& goal) { return signposts_[first + goal.node] != 0; });
}

}  // namespace crowdtide
