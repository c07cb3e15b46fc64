#include "engine/snapshot.h"

#include <algorithm>
#include <span>

#include "engine/surface_tables.h"
#include "navigation/hindrance.h"

namespace crowdtide {
namespace {

/// FNV-1a, 64 bits.
class Hasher {
 public:
  template <class... Values>
  void add(const Values&... values) {
    (add_bytes(std::as_bytes(std::span(&values, 1))), ...);
  }
  [[nodiscard]] std::uint64_t value() const { return value_; }

 private:
  void add_bytes(std::span<const std::byte> bytes) {
    for (const std::byte byte : bytes) {
      value_ = (value_ ^ static_cast<std::uint64_t>(byte)) * 0x100000001b3U;
    }
  }

  std::uint64_t value_ = 0xcbf29ce484222325U;
};

/// The slots that hold a person, in the order of their ids, which are all below `capacity`.
std::vector<int> slots_by_id(std::span<const kernels::Trip<1>> trips, std::size_t capacity) {
  // In a long run few of all the people are there at once, and sorting them beats a table of everyone.
  const bool few = trips.size() < capacity / 32;
  std::vector<int> slots(few ? trips.size() : capacity, kernels::departed);
  for (int slot = 0; slot < std::ssize(trips); ++slot) {
    if (any(trips[slot].is_person())) {
      slots[few ? slot : trips[slot].id.value] = slot;
    }
  }
  std::erase(slots, kernels::departed);
  if (few) {
    std::ranges::sort(slots, {}, [&](int slot) { return trips[slot].id.value; });
  }
  return slots;
}

}  // namespace

Snapshot::Snapshot(const Ground& ground, kernels::Backend& backend, const kernels::World& world,
                   const kernels::Ledger& ledger)
    : ground_(&ground),
      backend_(&backend),
      arrays_(world.current),
      ledger_(ledger),
      motion_(download(backend, arrays_.motion, ledger.slots_used)),
      stance_(download(backend, arrays_.stance, ledger.slots_used)),
      trip_(download(backend, arrays_.trip, ledger.slots_used)),
      slots_(slots_by_id(trip_, world.capacity)) {
  if (!ground.paving().empty()) {
    backend.start(kernels::Task::locate, world);
    surfaces_ = download(backend, world.slot_surfaces, ledger.slots_used);
  }
}

std::vector<Agent> Snapshot::agents(const Population& population) const {
  std::vector<kernels::Patch> patches;
  std::vector<kernels::Slope<1>> slopes;
  for (const LaidSurface& laid : ground_->surfaces()) {
    patches.push_back(make_patch(ground_->atlas().scene(), laid));
    slopes.push_back(make_slope(laid.surface));
  }
  std::vector<Agent> agents;
  agents.reserve(slots_.size());
  for (const int slot : slots_) {
    // In the order of ids, the slots jump about.
    if (const std::size_t soon = agents.size() + 12; soon < slots_.size()) {
      kernels::expect<1>(motion_.data(), slots_[soon]);
      kernels::expect<1>(stance_.data(), slots_[soon]);
      kernels::expect<1>(trip_.data(), slots_[soon]);
    }
    const kernels::Motion<1>& motion = motion_[slot];
    const int id = trip_[slot].id.value;
    const Person& person = population.people[id];
    const int under = surface(slot);
    const LaidSurface& laid = ground_->surfaces()[under];
    agents.push_back({id, person.crowd, to_point(motion.place()) - laid.sheet,
                      Point(motion.velocity_x.value, motion.velocity_y.value),
                      Point(stance_[slot].heading_x.value, stance_[slot].heading_y.value), laid.surface.level,
                      height_on(patches[under], slopes[under], motion.place()), person.radius,
                      trip_[slot].load.value});
  }
  return agents;
}

void Snapshot::add_penalties(double cost, std::span<float> extra) const {
  for (const int slot : slots_) {
    add_person_penalty(*ground_, to_point(motion_[slot].place()), stance_[slot].radius.value, cost, extra);
  }
}

std::vector<StalledPerson> Snapshot::stalled() const {
  std::vector<StalledPerson> people;
  for (const int slot : slots_) {
    if (const kernels::ProgressMark<1> mark{trip_[slot].mark}; any(mark.stalled_at(ledger_.tick))) {
      const LaidSurface& laid = ground_->surfaces()[surface(slot)];
      people.push_back(
          {to_point(motion_[slot].place()) - laid.sheet, laid.surface.level, mark.second().value});
    }
  }
  return people;
}

std::uint64_t Snapshot::hash(const Totals& totals) const {
  const auto pace = download(*backend_, arrays_.pace, ledger_.slots_used);
  Hasher hasher;
  for (const int slot : slots_) {
    hasher.add(motion_[slot], stance_[slot], trip_[slot], pace[slot].along, pace[slot].across,
               pace[slot].free_speed);
  }
  hasher.add(ledger_.step, ledger_.agent_steps, ledger_.farewells, ledger_.peak_density);
  for (const std::int64_t people : totals.exits) {
    hasher.add(people);
  }
  for (const kernels::Crossings& crossings : totals.crossings) {
    hasher.add(crossings);
  }
  return hasher.value();
}

}  // namespace crowdtide
