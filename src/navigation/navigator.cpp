#include "navigation/navigator.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <limits>

#include "navigation/hindrance.h"
#include "navigation/jams.h"
#include "navigation/sight.h"
#include "navigation/swing.h"
#include "navigation/wavefront.h"

namespace crowdtide {
namespace {

using kernels::Passage;
using kernels::RouteLattice;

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

std::vector<float> penalise_starts(const Ground& ground, const Population& population) {
  const Scene& scene = ground.atlas().scene();
  std::vector<float> extra(scene.model.routing.start_penalty > 0 ? ground.node_count() : 0);
  for (int id = 0; id < population.placed && !extra.empty(); ++id) {
    const Person& person = population.people[id];
    add_person_penalty(ground, ground.atlas().lay(scene.crowds[person.crowd].level, person.position),
                       person.radius, scene.model.routing.start_penalty, extra);
  }
  return extra;
}

/// People read the far half of a stair in the step before they change sheets.
void copy_to_far_halves(const Ground& ground, std::span<std::int32_t> field) {
  for (int node = 0; node < std::ssize(ground.paving()); ++node) {
    field[node] = field[ground.canonical(node)];
  }
}

bool uses_wavefront(const Scene& scene) {
  const Choice& field = scene.model.routing.field;
  return field.names[field.index] == "wavefront";
}

}  // namespace

Navigator::Navigator(const Ground& ground, const Population& population,
                     const std::vector<Line>& lasting_walls)
    : ground_(&ground),
      field_size_(ground.node_count()),
      targets_(list_targets(ground.atlas().scene(), field_size_)),
      start_penalty_(penalise_starts(ground, population)),
      lasting_(make_plan(lasting_walls)) {}

int Navigator::field_start(const Target& target) const {
  return static_cast<int>((std::ranges::find(targets_, target) - targets_.begin()) * field_size_);
}

const std::vector<std::int32_t>& Navigator::signposts() const {
  return diverted_.empty() ? plan().signposts : diverted_;
}

void Navigator::solve(const Course& course, std::span<std::int32_t> field) const {
  (uses_wavefront(ground_->atlas().scene()) ? spread_wavefront : march)(course, field);
}

Navigator::Plan Navigator::make_plan(const std::vector<Line>& walls) const {
  const Atlas& atlas = ground_->atlas();
  Plan plan{Terrain(*ground_, walls, start_penalty_), std::vector<std::vector<Goal>>(targets_.size()),
            std::vector<std::int32_t>(targets_.size() * field_size_)};
  tbb::parallel_for(std::size_t{0}, targets_.size(), [&](std::size_t index) {
    const Target& target = targets_[index];
    if (!target.exists()) {
      return;
    }
    const std::span field = std::span(plan.signposts).subspan(index * field_size_, field_size_);
    plan.goals[index] = goals_of(target, plan.terrain);
    solve({plan.terrain, plan.goals[index], {}, {}}, field);
    if (!uses_wavefront(atlas.scene())) {
      mark_swing(plan.terrain, field);
    }
    copy_to_far_halves(*ground_, field);
    if (const std::optional<Segment> line = aim_line(target, atlas)) {
      mark_sight(plan.terrain, *line, field);
    }
  });
  return plan;
}

void Navigator::replan(const std::vector<Line>& walls) {
  std::vector<std::int32_t>& signposts = temporary_.emplace(make_plan(walls)).signposts;
  for (std::size_t node = 0; node < signposts.size(); ++node) {
    // A goal beyond a closed gate holds an exit's number, and no direction worth keeping.
    if (const Signpost old{lasting_.signposts[node]}; signposts[node] == 0 && any(old.is(Passage::open))) {
      signposts[node] = old.with(Passage::shut).word.value;
    }
  }
  divert();
}

void Navigator::replan_under_lasting_walls() {
  temporary_.reset();
  divert();
}

std::size_t Navigator::rerouted_nodes() const {
  return field_size_ * std::ranges::count_if(targets_, [](const Target& target) {
           return !target.waypoint && target.exists();
         });
}

bool Navigator::reroute(std::span<const float> hindrance) {
  constexpr float novelty = 0.3f;
  constexpr float negligible = 0.05f;
  const bool was_hindered = !hindrance_.empty();
  hindrance_.resize(field_size_);
  for (std::size_t node = 0; node < field_size_; ++node) {
    const float blend = hindrance_[node] + novelty * (hindrance[node] - hindrance_[node]);
    hindrance_[node] = blend < negligible ? 0.0f : blend;
  }
  if (std::ranges::max(hindrance_) == 0.0f) {
    hindrance_.clear();
  }
  divert();
  return was_hindered || !hindrance_.empty();
}

void Navigator::divert() {
  if (hindrance_.empty()) {
    diverted_.clear();
    return;
  }
  const bool minds_each_person = ground_->atlas().scene().model.routing.dynamic_penalty > 0;
  const std::vector<int> jams = find_jams(plan().terrain, hindrance_);
  diverted_ = plan().signposts;
  tbb::parallel_for(std::size_t{0}, targets_.size(), [&](std::size_t index) {
    if (targets_[index].waypoint || !targets_[index].exists()) {
      return;
    }
    const std::span field = std::span(diverted_).subspan(index * field_size_, field_size_);
    std::vector<std::int32_t> hindered(field_size_);
    std::vector<int> usual_jam;
    std::vector<int> better_jam;
    tbb::parallel_invoke([&] { usual_jam = first_jam_ahead(plan().terrain, field, jams); },
                         [&] {
                           solve({plan().terrain, plan().goals[index], hindrance_, field}, hindered);
                           better_jam = first_jam_ahead(plan().terrain, hindered, jams);
                         });
    for (int node = 0; node < std::ssize(field); ++node) {
      const Signpost usual{field[node]};
      const Signpost better{hindered[node]};
      // A way round to the flank of the same jam only jumps the queue, and is not taken.
      const bool avoids_jam = usual_jam[node] != no_jam && usual_jam[node] != better_jam[node];
      if (any(usual.is(Passage::open) & better.is(Passage::open)) && (avoids_jam || minds_each_person) &&
          !ground_->has(node, Paving::queue_flag)) {
        // The distance stays the usual one, so that it still measures progress.
        field[node] = Signpost::make(Passage::open, better.bearing(), usual.distance()).word.value;
      }
    }
    copy_to_far_halves(*ground_, field);
  });
}

bool Navigator::has_way(Point start, const Target& target) const {
  if (!target.exists()) {
    return true;
  }
  const Place place = to_place(start);
  const int first = field_start(target);
  // Any node in sight round about will do: people back out of nooks that the field does not reach.
  for (const int row : {0, -1, 1}) {
    for (const int column : {0, -1, 1}) {
      const Place node = RouteLattice::centre(
          Place{place.x + column * RouteLattice::units, place.y + row * RouteLattice::units});
      if (lasting_.signposts[first + ground_->tiling().cell<RouteLattice>(node)] != 0 &&
          !lasting_.terrain.walls().blocks(place, node)) {
        return true;
      }
    }
  }
  return false;
}

bool Navigator::has_way(const Target& from, const Target& to) const {
  const int first = field_start(to);
  return std::ranges::any_of(lasting_.goals[field_start(from) / field_size_],
                             [&](const Goal& goal) { return lasting_.signposts[first + goal.node] != 0; });
}

}  // namespace crowdtide
