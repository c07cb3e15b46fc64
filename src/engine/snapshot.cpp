#include "engine/snapshot.h"

#include <span>

#include "navigation/places.h"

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

}  // namespace

Snapshot::Snapshot(kernels::Backend& backend, const kernels::World& world, const kernels::Ledger& ledger)
    : backend_(&backend),
      arrays_(world.current),
      ledger_(ledger),
      motion_(download(backend, arrays_.motion, ledger.slots_used)),
      trip_(download(backend, arrays_.trip, ledger.slots_used)),
      slots_(world.capacity, kernels::departed) {
  for (int slot = 0; slot < ledger.slots_used; ++slot) {
    if (trip_[slot].leg.value != kernels::departed) {
      slots_[trip_[slot].id.value] = slot;
    }
  }
  std::erase(slots_, kernels::departed);
}

std::vector<Agent> Snapshot::agents(const Population& population) const {
  std::vector<Agent> agents;
  agents.reserve(slots_.size());
  for (const int slot : slots_) {
    const kernels::Motion<1>& motion = motion_[slot];
    const int id = trip_[slot].id.value;
    const Person& person = population.people[id];
    agents.push_back({id, person.crowd, to_point(motion.place()),
                      Point(motion.velocity_x.value, motion.velocity_y.value), person.radius,
                      trip_[slot].load.value});
  }
  return agents;
}

std::vector<StalledPerson> Snapshot::stalled() const {
  std::vector<StalledPerson> people;
  for (const int slot : slots_) {
    if (const kernels::ProgressMark<1> mark{trip_[slot].mark}; any(mark.stalled_at(ledger_.second))) {
      people.push_back(
          {to_point(motion_[slot].place()), ledger_.second - mark.seconds_until(ledger_.second).value});
    }
  }
  return people;
}

std::uint64_t Snapshot::hash(const Totals& totals) const {
  const auto stance = download(*backend_, arrays_.stance, ledger_.slots_used);
  const auto pace = download(*backend_, arrays_.pace, ledger_.slots_used);
  Hasher hasher;
  for (const int slot : slots_) {
    hasher.add(motion_[slot], stance[slot], trip_[slot], pace[slot].along, pace[slot].across,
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
