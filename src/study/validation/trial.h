#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/simulation.h"
#include "geometry/region_index.h"

namespace crowdtide::validation {

/// A run's violations of the invariants that apply to every test. All counts are numbers of people.
struct InvariantChecks {
  std::string preset;
  std::int64_t off_floor = 0;    ///< Their centre was observed outside the walkable area.
  std::int64_t lost = 0;         ///< Neither on the floor, nor waiting to enter, nor gone by an exit.
  std::int64_t not_arrived = 0;  ///< Had not arrived by the end of the run.
};

/// The error for a test whose measurement `--set` has removed from the scene.
InputError missing_measurement(const Source& scene, const std::string& name);

/// The floors and stairs of a scene, for checking people's positions. It is an independent oracle that shares
/// nothing with the walls that the simulation step uses.
class Floors {
 public:
  explicit Floors(const Scene& scene);

  [[nodiscard]] bool hold(const Agent& agent) const;
  /// Metres by which a body reaches beyond the edge of its level.
  [[nodiscard]] double overhang(const Agent& agent) const;

 private:
  std::vector<RegionIndex> levels_;
  std::vector<bool> is_stair_;
};

/// A simulation run that is observed as it advances:
///
///     while (trial.look()) {
///       for (const Agent& agent : trial.agents()) { /* ... */ }
///     }
class Trial {
 public:
  Trial(Scene scene, const EngineOptions& options);

  /// Advances to the next observation: by one step, or by 0.25 s in a scene of over 250 people. Returns false
  /// if the run is over.
  bool look();
  /// Makes the observations a second apart, for tests that need no positions in between.
  void look_each_second();

  [[nodiscard]] const Scene& scene() const { return simulation_.scene(); }
  [[nodiscard]] const Floors& floors() const { return floors_; }
  [[nodiscard]] double time() const { return simulation_.time(); }
  /// Seconds since the previous observation.
  [[nodiscard]] double period() const { return period_; }
  /// Everyone on the floor, in order of id.
  [[nodiscard]] const std::vector<Agent>& agents() const { return agents_; }
  /// Returns the same person at the previous observation, or their current state if they have just entered.
  [[nodiscard]] const Agent& before(const Agent& agent) const;
  /// One more than the greatest id.
  [[nodiscard]] std::size_t people() const { return earlier_.size(); }
  [[nodiscard]] Summary summary() const { return simulation_.summary(); }
  [[nodiscard]] const std::vector<Sample>& samples() const { return simulation_.samples(); }
  [[nodiscard]] InvariantChecks invariants() const;

 private:
  Simulation simulation_;
  Floors floors_;
  std::vector<Agent> agents_;
  std::vector<Agent> earlier_;  ///< By id. An entry's own id is -1 until that person has been seen.
  std::vector<bool> strayed_;   ///< By id.
  std::int64_t steps_per_look_;
  double period_ = 0.0;
};

}  // namespace crowdtide::validation
