#include "navigation/navigator.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <limits>

#include "navigation/fields/crowd_cost.h"
#include "navigation/fields/jams.h"
#include "navigation/fields/sight.h"
#include "navigation/fields/streamlines.h"
#include "navigation/fields/wavefront.h"

namespace crowdtide {
namespace {

using kernels::RouteLattice;
using kernels::WayState;

std::vector<Target> list_targets(const Scene& scene, std::size_t field_size) {
  std::vector<Target> targets;
  for (const Crowd& crowd : scene.crowds) {
    for (const Route& route : crowd.routes) {
      for (const Target& target : targets_of(route)) {
        if (std::ranges::find(targets, target) == targets.end()) {
          targets.push_back(target);
        }
      }
    }
  }
  if (const std::size_t most = std::numeric_limits<std::int32_t>::max() / field_size; targets.size() > most) {
    throw InputError(Fault{
        scene.source,
        fmt::format("the routes have {} targets, and a floor this large allows {}", targets.size(), most),
        "Let crowds share waypoints and exits, or trim the floor"});
  }
  return targets;
}

std::vector<float> penalise_starts(const SiteGrid& site_grid, const Population& population) {
  const Scene& scene = site_grid.layout().scene();
  std::vector<float> extra(scene.model.routing.start_penalty > 0 ? site_grid.node_count() : 0);
  for (int id = 0; id < population.placed && !extra.empty(); ++id) {
    const Person& person = population.people[id];
    add_person_penalty(site_grid, site_grid.layout().lay(scene.crowds[person.crowd].level, person.position),
                       person.radius, scene.model.routing.start_penalty, extra);
  }
  return extra;
}

/// Copies each stair's field to the duplicate of its far half, which agents read in the step before they
/// change sheets.
void copy_to_far_halves(const SiteGrid& site_grid, std::span<std::int32_t> field) {
  for (int node = 0; node < std::ssize(site_grid.surface_flags()); ++node) {
    field[node] = field[site_grid.canonical(node)];
  }
}

bool uses_wavefront(const Scene& scene) {
  const Choice& field = scene.model.routing.field;
  return field.names[field.index] == "wavefront";
}

}  // namespace

Navigator::Navigator(const SiteGrid& site_grid, const Population& population,
                     const std::vector<Line>& lasting_walls)
    : site_grid_(&site_grid),
      field_size_(site_grid.node_count()),
      targets_(list_targets(site_grid.layout().scene(), field_size_)),
      start_penalty_(penalise_starts(site_grid, population)),
      lasting_(make_plan(lasting_walls)) {}

int Navigator::field_start(const Target& target) const {
  return static_cast<int>((std::ranges::find(targets_, target) - targets_.begin()) * field_size_);
}

const std::vector<std::int32_t>& Navigator::floor_fields() const {
  return diverted_.empty() ? plan().floor_fields : diverted_;
}

void Navigator::solve(const FieldProblem& problem, std::span<std::int32_t> field) const {
  if (uses_wavefront(site_grid_->layout().scene())) {
    spread_wavefront(problem, field);
  } else {
    march(problem, field);
    smooth_directions(problem.cost_grid, field);
  }
}

Navigator::Plan Navigator::make_plan(const std::vector<Line>& walls) const {
  const LevelLayout& layout = site_grid_->layout();
  Plan plan{CostGrid(*site_grid_, walls, start_penalty_), std::vector<std::vector<Goal>>(targets_.size()),
            std::vector<std::int32_t>(targets_.size() * field_size_)};
  tbb::parallel_for(std::size_t{0}, targets_.size(), [&](std::size_t index) {
    const Target& target = targets_[index];
    if (!target.exists()) {
      return;
    }
    const std::span field = std::span(plan.floor_fields).subspan(index * field_size_, field_size_);
    plan.goals[index] = goals_of(target, plan.cost_grid);
    solve({plan.cost_grid, plan.goals[index], {}, {}}, field);
    if (!uses_wavefront(layout.scene())) {
      mark_swing(plan.cost_grid, field);
    }
    copy_to_far_halves(*site_grid_, field);
    if (const std::optional<Segment> line = aim_line(target, layout)) {
      mark_sight(plan.cost_grid, *line, field);
    }
  });
  return plan;
}

void Navigator::replan(const std::vector<Line>& walls) {
  std::vector<std::int32_t>& floor_fields = temporary_.emplace(make_plan(walls)).floor_fields;
  for (std::size_t node = 0; node < floor_fields.size(); ++node) {
    // Only open nodes are kept. A goal node beyond a closed gate holds an exit number instead of a direction.
    if (const FloorFieldNode old{lasting_.floor_fields[node]};
        floor_fields[node] == 0 && any(old.is(WayState::open))) {
      floor_fields[node] = old.with(WayState::shut).word.value;
    }
  }
  apply_crowd_cost();
}

void Navigator::replan_under_lasting_walls() {
  temporary_.reset();
  apply_crowd_cost();
}

std::size_t Navigator::rerouted_nodes() const {
  return field_size_ * std::ranges::count_if(targets_, [](const Target& target) {
           return !target.waypoint && target.exists();
         });
}

bool Navigator::reroute(std::span<const float> crowd_cost) {
  constexpr float blend_weight = 0.3f;
  constexpr float negligible = 0.05f;
  const bool was_congested = !crowd_cost_.empty();
  crowd_cost_.resize(field_size_);
  for (std::size_t node = 0; node < field_size_; ++node) {
    const float blend = crowd_cost_[node] + blend_weight * (crowd_cost[node] - crowd_cost_[node]);
    crowd_cost_[node] = blend < negligible ? 0.0f : blend;
  }
  if (std::ranges::max(crowd_cost_) == 0.0f) {
    crowd_cost_.clear();
  }
  apply_crowd_cost();
  return was_congested || !crowd_cost_.empty();
}

void Navigator::apply_crowd_cost() {
  if (crowd_cost_.empty()) {
    diverted_.clear();
    return;
  }
  const bool minds_each_person = site_grid_->layout().scene().model.routing.dynamic_penalty > 0;
  const std::vector<int> jams = find_jams(plan().cost_grid, crowd_cost_);
  diverted_ = plan().floor_fields;
  tbb::parallel_for(std::size_t{0}, targets_.size(), [&](std::size_t index) {
    if (targets_[index].waypoint || !targets_[index].exists()) {
      return;
    }
    const std::span field = std::span(diverted_).subspan(index * field_size_, field_size_);
    std::vector<std::int32_t> congested(field_size_);
    std::vector<int> usual_jam;
    std::vector<int> better_jam;
    tbb::parallel_invoke([&] { usual_jam = first_jam_ahead(plan().cost_grid, field, jams); },
                         [&] {
                           solve({plan().cost_grid, plan().goals[index], crowd_cost_, field}, congested);
                           better_jam = first_jam_ahead(plan().cost_grid, congested, jams);
                         });
    for (int node = 0; node < std::ssize(field); ++node) {
      const FloorFieldNode usual{field[node]};
      const FloorFieldNode better{congested[node]};
      // Reject a detour that leads to the side of the same jam, since it would only jump the queue.
      const bool avoids_jam = usual_jam[node] != no_jam && usual_jam[node] != better_jam[node];
      if (any(usual.is(WayState::open) & better.is(WayState::open)) && (avoids_jam || minds_each_person) &&
          !site_grid_->has(node, SurfaceFlags::queue_flag)) {
        // Keep the uncongested distance, so that it still measures progress.
        field[node] = FloorFieldNode::make(WayState::open, better.bearing(), usual.distance()).word.value;
      }
    }
    copy_to_far_halves(*site_grid_, field);
  });
}

bool Navigator::has_way(Point start, const Target& target) const {
  if (!target.exists()) {
    return true;
  }
  const Place place = to_place(start);
  const int first = field_start(target);
  // Any visible neighbouring node will do, because agents back out of nooks that the field does not reach.
  for (const int row : {0, -1, 1}) {
    for (const int column : {0, -1, 1}) {
      const Place node = RouteLattice::centre(
          Place{place.x + column * RouteLattice::units, place.y + row * RouteLattice::units});
      if (lasting_.floor_fields[first + site_grid_->tiling().cell<RouteLattice>(node)] != 0 &&
          !lasting_.cost_grid.walls().blocks(place, node)) {
        return true;
      }
    }
  }
  return false;
}

bool Navigator::has_way(const Target& from, const Target& to) const {
  const int first = field_start(to);
  return std::ranges::any_of(lasting_.goals[field_start(from) / field_size_],
                             [&](const Goal& goal) { return lasting_.floor_fields[first + goal.node] != 0; });
}

}  // namespace crowdtide
