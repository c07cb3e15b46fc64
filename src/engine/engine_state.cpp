// The part of `Engine` that saves a run, restores it, and carries it over to another scene.

#include <algorithm>
#include <span>
#include <utility>

#include "engine/archive.h"
#include "engine/engine.h"

namespace crowdtide {
namespace {

/// Moves what the meters have counted, and leaves their settings to the scene. Needs the crossings.
void transfer_meters(Archive& archive, kernels::Backend& backend, const kernels::Thresholds& thresholds) {
  std::vector<kernels::Meter> meters = download(backend, thresholds.meters, thresholds.meter_count);
  std::vector<kernels::Meter> saved = meters;
  for (kernels::Meter& meter : saved) {
    meter.service = nullptr;
  }
  archive.list("meters", saved);
  if (!archive.is_loading() || meters.empty()) {
    return;
  }
  for (kernels::Meter& meter : meters) {
    const kernels::Crossings passed = download(backend, thresholds.crossings + meter.counter, 1).front();
    meter.passed = passed.forward + passed.backward;
    if (const auto old = std::ranges::find(saved, meter.counter, &kernels::Meter::counter);
        old != saved.end()) {
      std::ranges::copy(old->tickets, std::begin(meter.tickets));
      meter.credit = old->credit;
    }
  }
  backend.upload(thresholds.meters, meters.data(), meters.size() * sizeof(kernels::Meter));
}

void transfer_roster(Archive& archive, Roster& roster, bool& amended) {
  archive.list("entrances", roster.entrances);
  archive.value("roster amended", amended);
  if (amended) {
    archive.list("people", roster.people);
    archive.list("entrance crowds", roster.crowds);
    archive.list("entry spots", roster.spots);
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

void check_roster(const Roster& roster, const Scene& scene, int placed) {
  require(roster.crowds.size() == roster.entrances.size() && std::ssize(roster.people) >= placed);
  for (const Person& person : roster.people) {
    require(within(person.crowd, scene.crowds.size()) &&
            within(person.route, scene.crowds[person.crowd].routes.size()));
  }
  for (const kernels::Entrance& entrance : roster.entrances) {
    require(
        within(entrance.end_id, roster.people.size() + 1) && within(entrance.next_id, entrance.end_id + 1U) &&
        within(entrance.first_spot, roster.spots.size()) &&
        within(entrance.spot_count, roster.spots.size() - entrance.first_spot + 1) &&
        within(entrance.next_spot, entrance.spot_count) && within(entrance.after, roster.entrances.size()));
  }
}

}  // namespace

/// All that a step or the host changes as a run goes, but for the roster. New state gets a line here.
void Engine::transfer(Archive& archive) {
  archive.device("ledger", world_.ledger, 1);
  const int slots = tally_.read().ledger.front().slots_used;
  require(within(slots, world_.capacity + 1));
  archive.device("motion", world_.current.motion, slots);
  archive.device("stance", world_.current.stance, slots);
  archive.device("pace", world_.current.pace, slots);
  archive.device("trip", world_.current.trip, slots);

  archive.device("exits", world_.exit_counts, scene_.exits.size());
  archive.device("last seen", world_.surfaces.last_seen, ground_.surfaces().size());
  archive.device("gate crossings", world_.thresholds.crossings, scene_.gates.size());
  archive.device("line crossings", world_.thresholds.crossings + measurement_counter(scene_, 0),
                 scene_.measurements.size());
  transfer_meters(archive, *backend_, world_.thresholds);
  archive.array("gates", std::span(gates_));
  archive.list("barriers", added_barriers_);
  crowds_.transfer(archive, world_, population_.people.size());
  marshal_.transfer(archive);
  stall_log_.transfer(archive);
  risk_.transfer(archive, step_);

  // The field is larger than all the rest, and is of no use when the next step computes it anew.
  const bool field_is_spent = !archive.is_loading() && refreshes_density() && !finished();
  archive.device("density", world_.density.cells, field_is_spent ? 0 : world_.density.cell_count);
}

Roster Engine::roster() const {
  return {population_.people, tally_.read().entrances, crowds_.entrance_crowds(), crowds_.spots()};
}

Checkpoint Engine::checkpoint() {
  Checkpoint checkpoint{.step = step_, .parts = {}, .samples = samples_, .edits = edits_};
  Archive archive = Archive::saving(checkpoint, *backend_);
  Roster booked = roster();
  transfer_roster(archive, booked, roster_amended_);
  std::vector<float> hindrance = navigator_.hindrance();
  archive.list("hindrance", hindrance);
  transfer(archive);
  return checkpoint;
}

void Engine::restore(const Checkpoint& checkpoint) {
  Archive archive = Archive::loading(checkpoint, *backend_);
  Roster booked = roster();
  transfer_roster(archive, booked, roster_amended_);
  check_roster(booked, scene_, population_.placed);
  load(checkpoint, std::move(booked));
  const int slots_used = tally_.read().ledger.front().slots_used;
  for (const kernels::Trip<1>& trip : download(*backend_, world_.current.trip, slots_used)) {
    require(trip.leg.value < 0 || (within(trip.leg.value, crowds_.releases().size()) &&
                                   within(trip.id.value, population_.people.size())));
  }
  resume_host_duties();
}

void Engine::load(const Checkpoint& checkpoint, Roster booked) {
  population_.people = std::move(booked.people);
  crowds_.reseat(population_, std::move(booked.crowds), std::move(booked.spots), world_);
  population_.called_off =
      static_cast<int>(std::ranges::count_if(population_.people, &Person::is_called_off));
  risk_.grow(population_.people.size());
  tally_ = Tally(starting_totals(ground_, 0, std::move(booked.entrances)), *backend_, world_);
  backend_->bind(world_);

  Archive archive = Archive::loading(checkpoint, *backend_);
  transfer(archive);
  const kernels::Ledger ledger = tally_.read().ledger.front();
  std::vector<float> hindrance;
  archive.list("hindrance", hindrance);
  require(ledger.step == checkpoint.step && !checkpoint.samples.empty() &&
          (hindrance.empty() || std::ssize(hindrance) == ground_.node_count()));
  step_ = ledger.step;
  samples_ = checkpoint.samples;
  edits_ = checkpoint.edits;
  // With nobody to look at the queues again, routes would avoid them for good.
  hindrance.resize(reroute_period_ > 0 ? hindrance.size() : 0);
  planners_.execute([&] { navigator_.set_hindrance(std::move(hindrance)); });
  site_.upload_signposts();
}

void Engine::resume_host_duties() {
  // At the start the barriers went up before the first sample could find a quota of 0 spent.
  const bool at_start = step_ == 0 && edits_.empty();
  const std::vector<GateState> gates =
      std::exchange(gates_, at_start ? std::vector<GateState>(gates_.size()) : gates_);
  raise_barriers();
  gates_ = gates;
  next_change_ = at_start ? 0 : next_change_;
}

void Engine::inherit(Engine& old) {
  const Roster drawn = roster();
  Roster booked = rebook(old.roster(), old.scene_, drawn, scene_, old.step_);
  roster_amended_ = !same_bookings(booked, drawn);
  load(old.checkpoint(), std::move(booked));

  const Totals totals = tally_.read();
  crowds_.carry_over(old.crowds_, old.population_, population_, totals.ledger.front().slots_used, world_);
  for (std::size_t gate = 0; gate < gates_.size(); ++gate) {
    gates_[gate].spent = gates_[gate].spent && has_spent_quota(gate, totals);
  }
  // A run that ended here has closed its window of risk early, and has not looked at the queues.
  if (RiskSample& last = samples_.back().risk; last.window_length < kernels::window_samples) {
    last.peaks.clear();
    last.window_length = 0;
  }
  resume_host_duties();
  if (old.finished() && is_time_to_reroute()) {
    reroute();
  }
}

}  // namespace crowdtide
