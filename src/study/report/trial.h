#pragma once

// A run as the report sees it, and the words that all its parts share.

#include <algorithm>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "recording/run_reader.h"
#include "study/report/danger_zones.h"

namespace crowdtide::report {

struct Trial {
  explicit Trial(const std::filesystem::path& file);

  [[nodiscard]] const Scene& scene() const { return run.scene(); }
  /// Seconds, at the last sample.
  [[nodiscard]] double end() const { return samples.back().time; }
  [[nodiscard]] const Headcount& headcount() const { return samples.back().people; }

  RunReader run;
  std::string label;               ///< Tells it from the others on the page.
  std::vector<Sample> samples;     ///< At least one.
  std::optional<Summary> summary;  ///< None if the run did not finish.
  std::optional<Risk> risk;        ///< None if it was not measured. Figures by person need `summary`.
  std::vector<MapCell> cells;
  Dangers dangers;
};

using Trials = std::span<const Trial>;

std::vector<Trial> read_trials(std::span<const std::filesystem::path> files);

/// Persons/m² over 10 s: the greater of the densest 4 m² and the densest cell of the maps. 0 if not measured.
double worst_density(const Trial& trial);

/// What `text(trial)` gives, each once, in the order of the trials.
template <class Text>
std::vector<std::string> distinct(Trials trials, const Text& text) {
  std::vector<std::string> texts;
  for (const Trial& trial : trials) {
    if (std::string own = text(trial); std::ranges::find(texts, own) == texts.end()) {
      texts.push_back(std::move(own));
    }
  }
  return texts;
}

/// "a, b and c"
std::string listed(std::span<const std::string> items);
/// "1 person" or "1,200 people"
std::string people_text(std::int64_t count);
/// Rounded to a whole number, with commas.
std::string whole_text(double value);
/// "34 s", "3 min 20 s" or "1 h 20 min"
std::string span_text(double seconds);
/// "15:50:30" if the scene has a clock, and otherwise "3 min 20 s".
std::string time_text(const Scene& scene, double seconds);
/// "in lower-ramp, 6 m from gate cordon-3, at (3.0, 24.0)"
std::string whereabouts(const Scene& scene, Point position, int level);
/// The floor on whose map a place is: for a stair, that of its nearer end.
int floor_at(const Scene& scene, Point position, int level);

}  // namespace crowdtide::report
