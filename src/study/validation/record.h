#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "study/validation/result.h"
#include "study/validation/trial.h"

namespace crowdtide::validation {

/// Who was in an area over a stretch of time.
struct Occupancy {
  double room = 0.0;      ///< The area times the time, m² s.
  double presence = 0.0;  ///< Person-seconds.
  Point travel{};         ///< The sum of everyone's moves, in metres.

  Occupancy& operator+=(const Occupancy& more);
  /// Persons/m².
  [[nodiscard]] double density() const { return presence / room; }
  /// Of the stream, in m/s and in plan: swaying and shuffling cancel.
  [[nodiscard]] double speed() const { return glm::length(travel) / presence; }
  /// Persons/(m s).
  [[nodiscard]] double flow() const { return glm::length(travel) / room; }
};

struct AreaRecord {
  std::vector<Occupancy> seconds;
  double emptied = 0.0;  ///< The last time at which somebody was there.

  /// From one whole second up to another.
  [[nodiscard]] Occupancy during(int from, int to) const;
  /// The longest unbroken spell of seconds with more than `density` persons/m².
  [[nodiscard]] int seconds_above(double density) const;
};

struct Crossing {
  double time = 0.0;
  int crowd = 0;
};

struct LineRecord {
  std::vector<Crossing> crossings;  ///< Each person's first, in either direction, in order of time.

  [[nodiscard]] double first() const;
  /// Persons/s: (N - 1) / (last crossing - first crossing).
  [[nodiscard]] double flow() const;
};

/// Somebody who left.
struct Departure {
  double time = 0.0;
  int crowd = 0;
  int exit = 0;  ///< Index into `Scene::exits`.
};

/// What a scene's measurements and exits saw, worked out from where people were at each look.
class Record {
 public:
  /// Watches the trial to its end. `also` is called after each look.
  explicit Record(Trial& trial, const std::function<void()>& also = [] {});

  /// These throw InputError if `--set` has taken the measurement away.
  [[nodiscard]] const AreaRecord& area(const std::string& name) const;
  [[nodiscard]] const LineRecord& line(const std::string& name) const;
  /// In order of time.
  [[nodiscard]] const std::vector<Departure>& departures() const { return departures_; }
  [[nodiscard]] double count_by_exit(int exit) const;
  /// Seconds until the last person left; `no_figure` if somebody never did.
  [[nodiscard]] double total_time() const { return total_time_; }
  [[nodiscard]] int stalls() const { return stalls_; }

 private:
  Source source_;
  std::map<std::string, AreaRecord> areas_;
  std::map<std::string, LineRecord> lines_;
  std::vector<Departure> departures_;
  double total_time_ = no_figure;
  int stalls_ = 0;
};

/// The mean over runs of `Record::total_time`.
double mean_time(std::span<const Record> runs);
/// The mean over runs of the flow at a line, in persons/s.
double mean_flow(std::span<const Record> runs, const std::string& line);

}  // namespace crowdtide::validation
