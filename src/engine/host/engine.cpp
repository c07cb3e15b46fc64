#include "engine/host/engine.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/host/check_change.h"
#include "engine/host/readings.h"
#include "engine/risk/assess.h"
#include "navigation/check_routes.h"
#include "navigation/fields/crowd_cost.h"

namespace crowdtide {
namespace {

int steps_in(double seconds, const Scene& scene) {
  return std::max(static_cast<int>(std::lround(seconds / scene.time_step)), 1);
}

Navigator checked_navigator(const SiteGrid& site_grid, const Population& population) {
  const LevelLayout& layout = site_grid.layout();
  Navigator navigator(site_grid, population,
                      to_walls(wall_faces(layout, lasting_barriers(layout.scene())).all()));
  check_routes(layout, population, navigator);
  return navigator;
}

int reroute_period(const Scene& scene, const Navigator& navigator) {
  const RoutingSettings& routing = scene.model.routing;
  if (routing.congestion == 0 && routing.dynamic_penalty == 0) {
    return 0;
  }
  // Limit rerouting to a small share of the run time. The limit follows the site's size, not the wall clock,
  // so that runs are reproducible.
  constexpr double nodes_per_second = 50000;
  const double affordable = static_cast<double>(navigator.rerouted_nodes()) / nodes_per_second;
  const double wanted = routing.dynamic_penalty > 0 ? 0.5 : 2.0;
  return steps_in(routing.period > 0 ? routing.period : std::max(wanted, std::round(affordable)), scene);
}

}  // namespace

Engine::Engine(Scene scene, int threads, std::unique_ptr<kernels::Backend> backend)
    : scene_(std::move(scene)),
      planners_(threads),
      backend_(std::move(backend)),
      population_(populate(scene_)),
      site_grid_(scene_),
      navigator_(planners_.execute([&] { return checked_navigator(site_grid_, population_); })),
      crowds_(site_grid_, population_, navigator_, *backend_, world_),
      device_totals_(starting_totals(site_grid_, population_.placed, crowds_.entrances()), *backend_, world_),
      site_(site_grid_, navigator_, *backend_, world_),
      risk_(site_grid_, population_.people.size(), steps_in(1.0, scene_), *backend_, world_),
      panels_(site_grid_, *backend_),
      group_controller_(site_grid_, population_, site_.barriers(), *backend_, world_),
      gates_(scene_.gates.size()),
      last_step_(first_step_from(scene_.duration, scene_.time_step)),
      sample_period_(steps_in(1.0, scene_)),
      // Without the density filter or social groups, only the peak density needs the field, so refresh it
      // less often.
      density_period_(
          steps_in(scene_.model.density_filter || !population_.parties.empty() ? 0.25 : 1.0, scene_)),
      reroute_period_(reroute_period(scene_, navigator_)) {
  world_.time_step = scene_.time_step;
  update_barriers();
  backend_->start(kernels::Task::measure);
  take_sample();
  group_controller_.update(step_, false);
}

/// The first step from `step` on that begins by refreshing the density.
std::int64_t Engine::next_density_step(std::int64_t step) const {
  // The first refresh waits a step, until everyone has a heading.
  return step + (density_period_ + 1 - step % density_period_) % density_period_;
}

void Engine::begin_step() {
  backend_->start(refreshes_density() ? kernels::Task::step_with_density : kernels::Task::step);
  ++step_;
  if (is_time_to_sample()) {
    backend_->start(kernels::Task::measure);
  }
}

void Engine::end_step() {
  if (is_time_to_sample()) {
    take_sample();
  }
  if (step_ >= next_change_ && !finished()) {
    update_barriers();
  }
  if (is_time_to_reroute()) {
    reroute();
  }
  group_controller_.update(step_, step_ % sample_period_ == 0);
}

bool Engine::is_time_to_reroute() const {
  return reroute_period_ > 0 && step_ % reroute_period_ == 0 && !finished();
}

void Engine::reroute() {
  const RoutingSettings& routing = scene_.model.routing;
  std::vector<float> crowd_cost(site_grid_.node_count());
  if (routing.dynamic_penalty > 0) {
    snapshot(device_totals_.read()).add_penalties(routing.dynamic_penalty, crowd_cost);
  }
  if (routing.congestion > 0) {
    add_congestion(site_grid_, download(*backend_, world_.density.cells, world_.density.cell_count),
                   routing.congestion, crowd_cost);
  }
  if (planners_.execute([&] { return navigator_.reroute(crowd_cost); })) {
    site_.upload_floor_fields();
  }
}

std::optional<Point> Engine::way(int crowd, int level, Point point) const {
  if (!contains(scene_.levels.at(level).floor, point)) {
    return std::nullopt;
  }
  const int first = navigator_.field_start(targets_of(scene_.crowds.at(crowd).routes.front()).front());
  const int node =
      site_grid_.tiling().cell<kernels::RouteLattice>(to_place(site_grid_.layout().lay(level, point)));
  const FloorFieldNode field_node{navigator_.floor_fields()[first + node]};
  if (any(field_node.is(kernels::WayState::none) | field_node.is(kernels::WayState::arrived))) {
    return std::nullopt;
  }
  return glm::normalize(Point(field_node.direction().x.value, field_node.direction().y.value));
}

bool Engine::finished() const {
  // Changes and branches may have altered the number of people since the sample.
  const Headcount& sampled = samples_.back().people;
  return step_ >= last_step_ || (sampled.left == sampled.requested &&
                                 sampled.left == std::ssize(population_.people) - population_.called_off);
}

Snapshot Engine::snapshot(const Totals& totals) const {
  return {site_grid_, *backend_, world_, totals.counters.front()};
}

std::vector<Agent> Engine::agents() const {
  std::vector<Agent> agents = snapshot(device_totals_.read()).agents(population_);
  const auto number_of = [names = steering_names()](const auto& steered) {
    return static_cast<int>(std::ranges::find(names, steered.steering) - names.begin());
  };
  std::vector<int> fixed;
  std::vector<int> chosen;
  std::ranges::transform(scene_.crowds, std::back_inserter(fixed), number_of);
  std::ranges::transform(scene_.model.adaptive.tactics, std::back_inserter(chosen), number_of);
  const auto states =
      download(*backend_, world_.adaptation.states, adapts(scene_) ? population_.people.size() : 0);
  for (Agent& agent : agents) {
    agent.policy = fixed[agent.crowd];
    if (!states.empty() && scene_.crowds[agent.crowd].steering == "adaptive") {
      agent.policy = chosen[states[agent.id].last().value];
      agent.context = states[agent.id].last().value / 2;
    }
  }
  return agents;
}

FigureBuffer Engine::figure_buffer() const {
  const auto figures = std::static_pointer_cast<Figure>(backend_->allocate(capacity() * sizeof(Figure)));
  DeviceMemory memory(*backend_);
  auto* count = memory.zeros<std::uint32_t>(1);
  write_figures(figures.get(), count);
  return {figures, download(*backend_, count, 1).front()};
}

std::vector<Figure> Engine::figures() const {
  // The viewer calls this for every frame, and allocating or freeing stalls a GPU. The first entry of the
  // buffer holds the count.
  if (figure_scratch_.count <= capacity()) {
    const std::size_t entries = capacity() + 1;
    figure_scratch_ = {std::static_pointer_cast<Figure>(backend_->allocate(entries * sizeof(Figure))),
                       entries};
  }
  Figure* const first = figure_scratch_.figures.get() + 1;
  auto* const count = reinterpret_cast<std::uint32_t*>(figure_scratch_.figures.get());
  write_figures(first, count);
  std::vector<Figure> figures = download(*backend_, first, download(*backend_, count, 1).front());
  std::erase_if(figures, [](const Figure& figure) { return figure.id < 0; });
  return figures;
}

void Engine::write_figures(Figure* figures, std::uint32_t* count) const {
  kernels::World world = world_;
  world.figures = figures;
  world.figure_count = count;
  backend_->start(kernels::Task::draw, world);
}

std::vector<float> Engine::density_map() const {
  const std::size_t cells = world_.density.cell_count + kernels::DensityLattice::per_tile;
  if (!density_scratch_) {
    density_scratch_ = std::static_pointer_cast<float>(backend_->allocate(cells * sizeof(float)));
  }
  kernels::World world = world_;
  world.density.map = density_scratch_.get();
  backend_->start(kernels::Task::map_density, world);
  return download(*backend_, world.density.map, cells);
}

RiskMap Engine::risk_map() const {
  RiskMap map = risk_.map(step_);
  map.barrier_loads = panels_.greatest();
  return map;
}

std::uint64_t Engine::state_hash() const {
  const Totals totals = device_totals_.read();
  return snapshot(totals).hash(totals);
}

Summary Engine::summary() const {
  const Totals totals = device_totals_.read();
  Summary summary = make_summary(scene_, population_, totals);
  summary.state_hash = snapshot(totals).hash(totals);
  add_clearances(site_grid_, totals, samples_, summary);
  summary.errands = group_controller_.errands();
  summary.stalls = stall_log_.stalls();
  summary.journeys = risk_.journeys(population_, totals, samples_.back().time);
  summary.risk = assess(scene_, samples_, summary.journeys);
  return summary;
}

void Engine::update_barriers() {
  Barriers barriers = barriers_at(scene_, step_);
  for (std::size_t gate = 0; gate < gates_.size(); ++gate) {
    barriers.gates[gate] = gates_[gate].spent || gates_[gate].held_closed.value_or(barriers.gates[gate]);
  }
  barriers.added = added_barriers_;
  const bool new_walls = planners_.execute([&] { return site_.set_barriers(barriers, world_); });
  if (panels_.set_barriers(barriers, world_) || new_walls) {
    backend_->bind(world_);
  }
  next_change_ = next_change(scene_, step_);
}

bool Engine::has_spent_quota(std::size_t gate, const Totals& totals) const {
  const kernels::Crossings& passed = totals.crossings[gate_counter(gate)];
  const std::optional<int>& quota = scene_.gates[gate].quota;
  return quota && passed.forward + passed.backward >= *quota;
}

/// Records a sample from the counts that `Task::measure` produced.
void Engine::take_sample() {
  const Totals totals = device_totals_.read();
  samples_.push_back(make_sample(scene_, population_, totals));
  samples_.back().risk = risk_.sample(totals, finished());
  panels_.complete(samples_.back().risk, world_.risk.sample_at(step_), risk_.window_start(step_));
  if (totals.counters.front().stalled > 0) {
    stall_log_.observe(snapshot(totals).stalled(), samples_.back().time);
  }
  // The device has blocked a gate since its quota ran out. Mark it as spent so that routes avoid it too.
  for (std::size_t gate = 0; gate < gates_.size(); ++gate) {
    if (!gates_[gate].spent && has_spent_quota(gate, totals)) {
      gates_[gate].spent = true;
      next_change_ = step_;
    }
  }
}

void Engine::apply(const Change& change) {
  check_change(change, scene_, population_);
  std::visit([&](const auto& what) { make(what); }, change);
  edits_.push_back({step_, change});
}

void Engine::make(const SetGate& change) {
  gates_[change.gate].held_closed = change.closed;
  update_barriers();
}

void Engine::make(const AddBarrier& change) {
  added_barriers_.push_back(change);
  update_barriers();
}

void Engine::make(const ClearBarriers& /*change*/) {
  added_barriers_.clear();
  update_barriers();
}

void Engine::make(const AddPeople& change) {
  const std::vector<Point> spots = spots_for(change, site_grid_.layout(), barriers(), navigator_);
  add_people(scene_, change.crowd, change.count, step_ * scene_.time_step, population_);
  schedule_amended_ = true;
  Totals totals = device_totals_.read();
  totals.entrances.push_back(
      crowds_.grow(population_, change.count, spots, totals.counters.front().slots_used, world_));
  risk_.grow(population_.people.size());
  device_totals_ = DeviceTotals(std::move(totals), *backend_, world_);
  backend_->bind(world_);
}

void Engine::make(const SteerPerson& change) {
  const Point wish = change.wish / std::max(glm::length(change.wish), 1.0);
  crowds_.steer({change.id.value_or(-1), {static_cast<float>(wish.x), static_cast<float>(wish.y)}});
}

}  // namespace crowdtide
