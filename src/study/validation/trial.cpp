#include "study/validation/trial.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace crowdtide::validation {
namespace {

std::int64_t steps_per_look(std::size_t people, double time_step) {
  // An observation copies and checks every agent, which is too slow to do at every step in a large crowd.
  constexpr std::size_t most_watched_closely = 250;
  return people > most_watched_closely ? std::max(std::llround(0.25 / time_step), 1LL) : 1;
}

}  // namespace

InputError missing_measurement(const Source& scene, const std::string& name) {
  return InputError(
      Fault{scene, "the test needs the measurement \"" + name + '"', "Leave the measurements as they are"});
}

Floors::Floors(const Scene& scene) {
  for (const Level& level : scene.levels) {
    levels_.emplace_back(level.floor);
    is_stair_.push_back(level.flight.has_value());
  }
}

bool Floors::hold(const Agent& agent) const {
  // A centre on the very line where a stair meets its floor may count as outside both.
  const RegionIndex& floor = levels_[agent.level];
  if (floor.contains(agent.position) || floor.nearest_boundary(agent.position, resolution)) {
    return true;
  }
  // A person's level is that of the nearest node, so at a stair's end it changes up to half a cell early or
  // late.
  constexpr double half_diagonal = 0.18;
  for (std::size_t other = 0; other < levels_.size(); ++other) {
    if (is_stair_[other] != is_stair_[agent.level] && levels_[other].contains(agent.position)) {
      return floor.nearest_boundary(agent.position, half_diagonal).has_value();
    }
  }
  return false;
}

double Floors::overhang(const Agent& agent) const {
  const std::optional<Point> wall = levels_[agent.level].nearest_boundary(agent.position, agent.radius);
  return wall ? agent.radius - glm::distance(*wall, agent.position) : 0.0;
}

Trial::Trial(Scene scene, const EngineOptions& options)
    : simulation_(std::move(scene), options),
      floors_(simulation_.scene()),
      agents_(simulation_.agents()),
      earlier_(simulation_.samples().front().people.requested, Agent{.id = -1}),
      strayed_(earlier_.size()),
      steps_per_look_(steps_per_look(earlier_.size(), simulation_.scene().time_step)) {}

bool Trial::look() {
  if (simulation_.finished()) {
    return false;
  }
  for (const Agent& agent : agents_) {
    earlier_[agent.id] = agent;
  }
  const double then = time();
  simulation_.advance(steps_per_look_);
  period_ = time() - then;
  agents_ = simulation_.agents();
  for (const Agent& agent : agents_) {
    if (!floors_.hold(agent)) {
      strayed_[agent.id] = true;
    }
  }
  return true;
}

void Trial::look_each_second() {
  steps_per_look_ = std::max(std::llround(1.0 / scene().time_step), 1LL);
}

const Agent& Trial::before(const Agent& agent) const {
  return earlier_[agent.id].id < 0 ? agent : earlier_[agent.id];
}

InvariantChecks Trial::invariants() const {
  const Headcount people = summary().people;
  return {.preset = scene().model.preset,
          .off_floor = std::count(strayed_.begin(), strayed_.end(), true),
          .lost = std::abs(people.requested - people.waiting - std::ssize(agents_) - people.left),
          .not_arrived = people.requested - people.left};
}

}  // namespace crowdtide::validation
