#pragma once

#include <string>
#include <vector>

#include "study/validation/result.h"
#include "study/validation/trial.h"

namespace crowdtide::validation {

/// A run as the engine itself measured it, once a second. It is much cheaper to take than a `Record`.
class Tally {
 public:
  /// Runs the trial to its end.
  explicit Tally(Trial& trial);

  /// The flow across a measuring line, both ways together, between the times at which a tenth and nine tenths
  /// of all crossings had been made. In persons/s.
  [[nodiscard]] double steady_flow(const std::string& line) const;
  /// The crossings of a line, in either direction, between two times in whole seconds.
  [[nodiscard]] double crossings(const std::string& line, int from, int to) const;
  /// The mean density in a measuring area between two times in whole seconds, in persons/m².
  [[nodiscard]] double density(const std::string& area, int from, int to) const;
  [[nodiscard]] double peak(PeakKind kind) const { return exposure_.peaks.at(kind).value; }
  [[nodiscard]] double person_seconds(Hazard hazard) const {
    return exposure_.hazards.at(hazard).person_seconds;
  }
  /// Seconds until the last person left; `no_figure` if somebody never did.
  [[nodiscard]] double total_time() const { return total_time_; }

 private:
  /// Returns a measurement's reading at each second. Throws InputError if `--set` has removed it.
  [[nodiscard]] const std::vector<Reading>& readings(const std::string& name) const;

  Source source_;
  std::vector<std::string> names_;
  std::vector<std::vector<Reading>> readings_;  ///< In the order of `names_`.
  Exposure exposure_;
  double total_time_ = no_figure;
};

}  // namespace crowdtide::validation
