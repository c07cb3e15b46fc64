// The part of `Engine` that saves a run, restores it, and carries it over to another scene.

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "engine/checkpoints/archive.h"
#include "engine/host/engine.h"
#include "scene/people/attributes.h"

namespace crowdtide {
namespace {

/// Saves or loads the counts of the gate meters, whose settings come from the scene. The crossing counts must
/// have been transferred first.
void transfer_meters(Archive& archive, kernels::Backend& backend,
                     const kernels::CountingLines& counting_lines) {
  std::vector<kernels::GateMeter> meters =
      download(backend, counting_lines.meters, counting_lines.meter_count);
  std::vector<kernels::GateMeter> saved = meters;
  for (kernels::GateMeter& meter : saved) {
    meter.service = nullptr;
  }
  archive.list("meters", saved);
  if (!archive.is_loading() || meters.empty()) {
    return;
  }
  for (kernels::GateMeter& meter : meters) {
    const kernels::Crossings passed = download(backend, counting_lines.crossings + meter.counter, 1).front();
    meter.passed = passed.forward + passed.backward;
    if (const auto old = std::ranges::find(saved, meter.counter, &kernels::GateMeter::counter);
        old != saved.end()) {
      std::ranges::copy(old->tickets, std::begin(meter.tickets));
      meter.credit = old->credit;
      meter.busy_until = old->busy_until;
    }
  }
  backend.upload(counting_lines.meters, meters.data(), meters.size() * sizeof(kernels::GateMeter));
}

/// A record of the checkpoint part "people". Its layout is fixed by the run file format, so it must not
/// change when `Person` does.
struct StoredPerson {
  int crowd, padding;
  double radius, speed, due;
  int route, more_padding;
  double delay;
  Point position;
};

/// Saves or loads the people. Each attribute also has a part of its own, so that a checkpoint older than the
/// attribute still loads.
void transfer_people(Archive& archive, std::vector<Person>& people) {
  std::vector<StoredPerson> records;
  records.reserve(people.size());
  for (const Person& person : people) {
    records.push_back({person.crowd, 0, person.radius, person.speed, person.due, person.route, 0,
                       person.delay, person.position});
  }
  archive.list("people", records);
  if (archive.is_loading()) {
    Person usual;
    for_each_attribute([&](const AttributeInfo& info, auto member) { member(usual) = info.usual.mean(); });
    people.assign(records.size(), usual);
    for (std::size_t id = 0; id < people.size(); ++id) {
      Person& person = people[id];
      const StoredPerson& record = records[id];
      std::tie(person.crowd, person.radius, person.speed, person.due, person.route, person.delay,
               person.position) = std::tie(record.crowd, record.radius, record.speed, record.due,
                                           record.route, record.delay, record.position);
    }
  }
  for_each_attribute([&](const AttributeInfo& info, auto member) {
    if (const std::string name = "attribute " + std::string(info.name); archive.may_have(name)) {
      std::vector<double> values(people.size());
      std::ranges::transform(people, values.begin(), member);
      archive.array(name, std::span(values));
      for (std::size_t id = 0; id < people.size(); ++id) {
        member(people[id]) = values[id];
      }
    }
  });
}

void transfer_schedule(Archive& archive, ArrivalSchedule& arrivals, bool& amended) {
  archive.list("entrances", arrivals.entrances);
  archive.value("roster amended", amended);
  if (amended) {
    transfer_people(archive, arrivals.people);
    archive.list("entrance crowds", arrivals.crowds);
    archive.list("entry spots", arrivals.spots);
  }
}

void require(bool fits) {
  if (!fits) {
    throw UnfitCheckpoint("its people are not those of the scene");
  }
}

bool within(int index, std::size_t count) {
  return index >= 0 && std::cmp_less(index, count);
}

void check_schedule(const ArrivalSchedule& arrivals, const Scene& scene, int placed) {
  require(arrivals.crowds.size() == arrivals.entrances.size() && std::ssize(arrivals.people) >= placed);
  for (const Person& person : arrivals.people) {
    require(within(person.crowd, scene.crowds.size()) &&
            within(person.route, scene.crowds[person.crowd].routes.size()));
  }
  for (const kernels::Entrance& entrance : arrivals.entrances) {
    require(within(entrance.end_id, arrivals.people.size() + 1) &&
            within(entrance.next_id, entrance.end_id + 1U) &&
            within(entrance.first_spot, arrivals.spots.size()) &&
            within(entrance.spot_count, arrivals.spots.size() - entrance.first_spot + 1) &&
            within(entrance.next_spot, entrance.spot_count) &&
            within(entrance.after, arrivals.entrances.size()));
  }
}

}  // namespace

/// Saves or loads the state that changes during a run, except the arrival schedule and the crowd cost. New
/// state must be added here.
void Engine::transfer(Archive& archive) {
  archive.device("ledger", world_.counters, 1);
  const int slots = device_totals_.read().counters.front().slots_used;
  require(within(slots, world_.capacity + 1));
  kernels::AgentArrays::for_each_column(
      [&](const char* name, auto column) { archive.device(name, world_.current.*column, slots); });

  archive.device("exits", world_.exit_counts, scene_.exits.size());
  archive.device("last seen", world_.surfaces.last_seen, site_grid_.surfaces().size());
  archive.device("gate crossings", world_.counting_lines.crossings, scene_.gates.size());
  archive.device("line crossings", world_.counting_lines.crossings + measurement_counter(scene_, 0),
                 scene_.measurements.size());
  transfer_meters(archive, *backend_, world_.counting_lines);
  archive.array("gates", std::span(gates_));
  archive.list("barriers", added_barriers_);
  crowds_.transfer(archive, world_, population_.people.size());
  group_controller_.transfer(archive);
  stall_log_.transfer(archive);
  risk_.transfer(archive, step_);
  panels_.transfer(archive);

  // The density field is larger than all other state together, so omit it if the next step recomputes it.
  const bool field_is_spent = !archive.is_loading() && refreshes_density() && !finished();
  archive.device("density", world_.density.cells, field_is_spent ? 0 : world_.density.cell_count);
}

ArrivalSchedule Engine::arrivals() const {
  return {population_.people, device_totals_.read().entrances, crowds_.entrance_crowds(), crowds_.spots()};
}

Checkpoint Engine::checkpoint() {
  Checkpoint checkpoint{.step = step_, .parts = {}, .samples = samples_, .edits = edits_};
  Archive archive = Archive::saving(checkpoint, *backend_);
  ArrivalSchedule schedule = arrivals();
  transfer_schedule(archive, schedule, schedule_amended_);
  std::vector<float> crowd_cost = navigator_.crowd_cost();
  archive.list("hindrance", crowd_cost);
  transfer(archive);
  return checkpoint;
}

void Engine::restore(const Checkpoint& checkpoint) {
  Archive archive = Archive::loading(checkpoint, *backend_);
  ArrivalSchedule schedule = arrivals();
  transfer_schedule(archive, schedule, schedule_amended_);
  check_schedule(schedule, scene_, population_.placed);
  load(checkpoint, std::move(schedule));
  const int slots_used = device_totals_.read().counters.front().slots_used;
  for (const kernels::RouteState<1>& route_state :
       download(*backend_, world_.current.route_state, slots_used)) {
    require(route_state.leg.value < 0 || (within(route_state.leg.value, crowds_.releases().size()) &&
                                          within(route_state.id.value, population_.people.size())));
  }
  resume_timetable();
}

void Engine::load(const Checkpoint& checkpoint, ArrivalSchedule schedule) {
  population_.people = std::move(schedule.people);
  crowds_.reset_people(population_, std::move(schedule.crowds), std::move(schedule.spots), world_);
  population_.called_off =
      static_cast<int>(std::ranges::count_if(population_.people, &Person::is_called_off));
  risk_.grow(population_.people.size());
  device_totals_ =
      DeviceTotals(starting_totals(site_grid_, 0, std::move(schedule.entrances)), *backend_, world_);
  backend_->bind(world_);

  Archive archive = Archive::loading(checkpoint, *backend_);
  transfer(archive);
  const kernels::Counters counters = device_totals_.read().counters.front();
  std::vector<float> crowd_cost;
  archive.list("hindrance", crowd_cost);
  require(counters.step == checkpoint.step && !checkpoint.samples.empty() &&
          (crowd_cost.empty() || std::ssize(crowd_cost) == site_grid_.node_count()));
  step_ = counters.step;
  samples_ = checkpoint.samples;
  edits_ = checkpoint.edits;
  // If rerouting is off, drop the crowd cost. It would never be updated, so routes would avoid old jams
  // forever.
  crowd_cost.resize(reroute_period_ > 0 ? crowd_cost.size() : 0);
  planners_.execute([&] { navigator_.set_crowd_cost(std::move(crowd_cost)); });
  site_.upload_floor_fields();
}

void Engine::resume_timetable() {
  // At step 0 the barriers were set before the first sample could mark a quota of 0 as spent. Repeat that
  // order.
  const bool at_start = step_ == 0 && edits_.empty();
  const std::vector<GateState> gates =
      std::exchange(gates_, at_start ? std::vector<GateState>(gates_.size()) : gates_);
  update_barriers();
  gates_ = gates;
  next_change_ = at_start ? 0 : next_change_;
}

void Engine::continue_from(Engine& old) {
  const ArrivalSchedule drawn = arrivals();
  ArrivalSchedule schedule = reschedule(old.arrivals(), old.scene_, drawn, scene_, old.step_);
  schedule_amended_ = !same_schedule(schedule, drawn);
  load(old.checkpoint(), std::move(schedule));

  const Totals totals = device_totals_.read();
  crowds_.carry_over(old.crowds_, old.population_, population_, totals.counters.front().slots_used, world_);
  for (std::size_t gate = 0; gate < gates_.size(); ++gate) {
    gates_[gate].spent = gates_[gate].spent && has_spent_quota(gate, totals);
  }
  // A run that ended at this step closed its risk window early and skipped rerouting. Make up for both.
  if (RiskSample& last = samples_.back().risk; last.window_length < kernels::window_samples) {
    last.peaks.clear();
    last.window_length = 0;
  }
  resume_timetable();
  if (old.finished() && is_time_to_reroute()) {
    reroute();
  }
}

}  // namespace crowdtide
