#include "engine/density/density_grid.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "engine/host/choose_backend.h"
#include "engine/host/timetable.h"
#include "navigation/grid/line_index.h"
#include "navigation/grid/narrow_gaps.h"

namespace crowdtide {

using kernels::DensityLattice;

DensityGrid::DensityGrid(const Scene& scene, const Barriers& barriers)
    : layout_(scene), tiling_(layout_.floor()), blocks_(density_blocks(tiling_)) {
  const WallFaces faces = wall_faces(layout_, barriers);
  cells_ = make_density_cells(tiling_, to_walls(faces.all()));

  std::vector<Line> lines = with_narrow_gaps_closed(tiling_, to_walls(faces.tall));
  std::ranges::copy(to_walls(faces.low), std::back_inserter(lines));
  // A point is never farther from a centre of its stencil than the diagonal of a cell.
  const LineIndex index(tiling_, std::move(lines), 1.5 * DensityLattice::spacing, LineIndex::Keep::facing);
  for (int tile = 0; tile <= tiling_.count(); ++tile) {
    for (const int entry : index.near(tile)) {
      walls_.push_back(index.lines()[entry]);
    }
    const int end = index.first_entry(tile + 1);
    tiles_.push_back({index.first_entry(tile), end, end, -1});
  }
  // The spare entry that `WallView` needs.
  walls_.push_back({0, 0, 0, 0});
}

std::vector<float> DensityGrid::map_of(std::span<const Figure> figures) const {
  std::vector<kernels::Motion<1>> motions = lay_out(figures);
  std::vector<kernels::RouteState<1>> route_states(motions.size(), {0, 0, 0, 0.0f});
  std::vector<std::uint64_t> deposits(cells_.floor.size());
  std::vector<float> map(cells_.floor.size());
  kernels::Counters counters{};
  counters.slots_used = static_cast<std::int32_t>(motions.size());

  // The CPU back end's memory is the host's, so the world can point into these vectors.
  kernels::World world;
  world.counters = &counters;
  world.current.motion = motions.data();
  world.current.route_state = route_states.data();
  world.site = site();
  world.density.deposits = deposits.data();
  world.density.floor = cells_.floor.data();
  world.density.links = cells_.links.data();
  world.density.blocks = blocks_.data();
  world.density.block_count = static_cast<std::int32_t>(blocks_.size());
  world.density.map = map.data();
  choose_cpu_backend({.backend = BackendChoice::cpu, .threads = 1})->start(kernels::Task::map_density, world);
  return map;
}

double DensityGrid::density_around(std::span<const float> map, int level, Point place, double radius) const {
  const Point centre = layout_.lay(level, place);
  const Place own = to_place(centre);
  const kernels::BilinearStencil<1> stencil(own, site().walls_at(kernels::Int<1>(tiling_.tile(own)), own));
  const auto* const nearest = std::ranges::max_element(stencil.weights, {}, &kernels::Real<1>::value);
  const int first = tiling_.cell<DensityLattice>(stencil.centres[nearest - std::begin(stencil.weights)]);

  double people = 0.0;
  double floor = 0.0;
  std::unordered_set<int> seen{first};
  for (std::vector<int> open{first}; !open.empty();) {
    const int cell = open.back();
    open.pop_back();
    people += map[cell] * cells_.floor[cell];
    floor += cells_.floor[cell];
    const int links =
        cells_.links[cell / DensityLattice::per_tile] >> (cell % DensityLattice::per_tile * side_count);
    for (int side = 0; side < side_count; ++side) {
      if ((links >> side & 1) == 0) {
        continue;
      }
      const int next = tiling_.beside<DensityLattice>(cell, side);
      if (glm::distance(to_point(tiling_.centre<DensityLattice>(next)), centre) <= radius &&
          seen.insert(next).second) {
        open.push_back(next);
      }
    }
  }
  return people > 1.0 ? (people - 1.0) / floor : 0.0;
}

kernels::Site DensityGrid::site() const {
  return {tiling_.grid(tiling_.ranks().data()), tiles_.data(), walls_.data()};
}

std::vector<kernels::Motion<1>> DensityGrid::lay_out(std::span<const Figure> figures) const {
  const Scene& scene = layout_.scene();
  std::vector<std::vector<Point>> offsets(scene.levels.size());
  for (int level = 0; level < std::ssize(offsets); ++level) {
    offsets[level] = layout_.offsets(level);
  }
  const Place period = to_place(scene.torus.value_or(Point(0.0)));
  const kernels::Torus torus{period.x.value, period.y.value};

  std::vector<kernels::Motion<1>> motions;
  motions.reserve(figures.size());
  const auto add = [&](const kernels::Motion<1>& motion) {
    // The stages do not check bounds, and a damaged run file can put people anywhere.
    if (tiling_.tile(motion.place()) < tiling_.count()) {
      motions.push_back(motion);
    }
  };
  for (const Figure& figure : figures) {
    if (figure.id < 0) {
      continue;
    }
    for (const Point offset : offsets.at(figure.level)) {
      const Place place = to_place(Point(figure.x, figure.y) + offset);
      const kernels::Motion<1> motion{place.x, place.y, 0.0f, 0.0f};
      add(motion);
      if (torus.exists()) {
        torus.for_each_image(motion, add);
      }
    }
  }
  return motions;
}

}  // namespace crowdtide
