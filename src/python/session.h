#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "engine/simulation.h"
#include "recording/run_writer.h"

namespace crowdtide::python {

/// A simulation that its caller steps and changes at will, with the run file that follows it.
class Session {
 public:
  Session(Scene scene, const EngineOptions& options, const std::optional<std::filesystem::path>& file);

  /// Takes up to `steps` steps, and returns how many. It returns within a blink, so that the caller can look
  /// for a Ctrl-C.
  std::int64_t advance(std::int64_t steps);
  void apply(const Change& change);
  void branch(Scene scene);
  /// Leaves the file of an unfinished run so that it resumes. That spends the simulation.
  void close();

  /// Throws once it is spent.
  [[nodiscard]] const Simulation& simulation() const;
  /// As `run --json` prints it.
  [[nodiscard]] std::string summary() const;

 private:
  using Clock = std::chrono::steady_clock;

  /// Throws if the run file could not follow a change.
  Simulation& changeable();
  void update_file();

  Clock::time_point born_ = Clock::now();
  Clock::duration setting_up_{};
  Clock::duration stepping_{};
  Simulation simulation_;
  std::optional<RunWriter> writer_;
  bool file_is_closed_ = false;
  std::optional<std::string> last_summary_;  ///< Of a spent simulation.
};

}  // namespace crowdtide::python
