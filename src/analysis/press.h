#pragma once

// The press index of Sikora and Malinowski (2013, eq. 4.2), with A = 1:
//
//     F_i = Σ_j (r_i - r_j) · e_j / |r_i - r_j|
//
// Each term is the cosine between the heading of j and the line from j to i. It is an index, not newtons.

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/results.h"
#include "scene/scene.h"

namespace crowdtide {

/// Whom the sum runs over.
enum class PressReading : std::uint8_t {
  /// Everyone on the level who touches anybody, with signs, as printed. In a jam that heads one way, the
  /// terms cancel in pairs.
  literal,
  chain,    ///< Everyone linked to i by contacts; positive terms only.
  contact,  ///< Those who touch i; positive terms only.
};

/// Metres between two bodies below which they touch.
inline constexpr double contact_gap = 0.02;

/// The press on each of `agents`, whose levels are `levels`.
///
/// Finding the contacts takes linear time. The sum then has a term for each contact, for each pair within a
/// chain, or, in the literal reading, for each pair of a person and one who touches.
std::vector<double> press(std::span<const Agent> agents, std::span<const Level> levels, PressReading reading);

/// Means over those present.
struct PressSample {
  double time = 0.0;  ///< Seconds.
  int people = 0;
  double press = 0.0;
  double load = 0.0;  ///< The true contact force, newtons.
};

/// The greatest press on one person.
struct PressPeak {
  double press = 0.0;
  double time = 0.0;  ///< Seconds.
  Point position{};   ///< Local metres.
  int level = 0;
};

/// Press through a run. Feed it at even intervals.
class PressLog {
 public:
  explicit PressLog(PressReading reading) : reading_(reading) {}

  void add(double time, std::span<const Agent> agents, std::span<const Level> levels);

  [[nodiscard]] const std::vector<PressSample>& samples() const { return samples_; }
  /// Of `press` or `load`, over people and time: a sample weighs as much as it has people.
  [[nodiscard]] double average(double PressSample::* quantity) const;
  /// The first time that it was reached. None if nobody was pressed.
  [[nodiscard]] const std::optional<PressPeak>& peak() const { return peak_; }

 private:
  PressReading reading_;
  std::vector<PressSample> samples_;
  std::optional<PressPeak> peak_;
};

}  // namespace crowdtide
