#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/change.h"
#include "engine/results.h"
#include "model/figure.h"
#include "scene/scene.h"

namespace crowdtide {

using kernels::Figure;

/// `automatic` takes a GPU unless the scene is tiny, no GPU works, or none has room for the scene.
enum class BackendChoice : std::uint8_t { automatic, cuda, cpu };

/// Chooses the hardware that runs a simulation. None of these options changes a result.
struct EngineOptions {
  BackendChoice backend = BackendChoice::automatic;
  int threads = 0;       ///< CPU threads; 0 for all cores.
  int vector_width = 0;  ///< CPU lanes; 0 for the widest that this machine has.
  /// The CUDA device to use, even for a tiny scene. By default it is the calling thread's current device, or
  /// else the first that works.
  std::optional<int> device = {};
  /// People who will be added later. `automatic` counts them when it judges whether a scene is tiny.
  std::int64_t extra_people = 0;
  /// Is told why a GPU that is present goes unused. It may be called from several threads at once.
  void (*on_warning)(const std::string& message) = nullptr;
};

/// Figures for drawing, in the back end's memory (GPU memory on CUDA). Unused entries have an id of -1.
struct FigureBuffer {
  std::shared_ptr<Figure> figures;
  std::size_t count = 0;
};

class Engine;
struct Checkpoint;
struct Population;

/// Runs a scene, step by step.
///
///     Simulation simulation(load_scene("hall.toml"));
///     while (!simulation.finished()) {
///       simulation.advance(16);
///     }
///     const Summary summary = simulation.summary();
///
/// On CUDA, every call uses the simulation's own device and leaves the thread's current device as it was. If
/// the GPU fails during a step or a change, that call and all later ones that need the device throw
/// std::runtime_error.
class Simulation {
 public:
  /// Places the people and plans their routes. Throws InputError when they do not fit, cannot reach
  /// their goals, or the options ask for something that this machine lacks.
  explicit Simulation(Scene scene, const EngineOptions& options = {});
  /// Creates a replica, which runs on the same kind of back end as `companion`. On CUDA, `advance_together`
  /// steps both in one launch. Replicas may have any scenes and give the same results as they would alone.
  /// They must all be used from one thread.
  Simulation(Scene scene, const Simulation& companion);
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  ~Simulation();

  /// Takes `steps` steps, or fewer if the run finishes first. Results do not depend on how the steps are
  /// divided among calls.
  void advance(std::int64_t steps);
  /// Advances all replicas in lockstep, one step at a time.
  static void advance_together(std::span<Simulation* const> replicas, std::int64_t steps);

  /// Saves the current state (see engine/checkpoint.h). Waits for the device.
  [[nodiscard]] Checkpoint checkpoint() const;
  /// The first step at or after `step` that recomputes the density field. A checkpoint is smallest at such a
  /// step, because it can leave the field out.
  [[nodiscard]] std::int64_t next_density_step(std::int64_t step) const;
  [[nodiscard, deprecated("Use next_density_step")]] std::int64_t lean_step_from(std::int64_t step) const {
    return next_density_step(step);
  }
  /// Restores a checkpoint of the same scene, made on any back end. It cannot go back past an `AddPeople`.
  /// Throws UnfitCheckpoint, after which the simulation is unusable.
  void restore(const Checkpoint& checkpoint);
  /// Continues the run under another scene. Throws InputError, and changes nothing, if `check_branch` rejects
  /// the scene or it cannot run. Invalidates references into the simulation, and may change `capacity()`.
  /// With `BackendChoice::automatic`, the run moves to the CPU if the GPU has no room for both scenes.
  void branch(Scene scene);

  /// Makes a live change before the next step. Throws InputError, and changes nothing, if it is invalid.
  void apply(const Change& change);
  /// Every change so far.
  [[nodiscard]] const std::vector<Edit>& edits() const;
  /// The barriers now in place, whether because of the timetable, a gate's quota or a live change.
  [[nodiscard]] const Barriers& barriers() const;

  /// True at the scene's duration, or at the first sample after everyone has left.
  [[nodiscard]] bool finished() const;
  [[nodiscard]] std::int64_t step() const;
  /// Seconds.
  [[nodiscard]] double time() const;

  /// Everyone on the floor, in order of id. Waits for the device.
  [[nodiscard]] std::vector<Agent> agents() const;
  /// Everyone on the floor, for drawing, in an order that varies between steps. Waits for the device.
  [[nodiscard]] std::vector<Figure> figures() const;
  /// Writes the figures to the back end's memory (GPU memory on CUDA) without waiting. `figures` must have
  /// room for `capacity()` entries. Unused entries have an id of -1.
  void write_figures(Figure* figures, std::uint32_t* count) const;
  /// Like `write_figures`, but into a new buffer that may outlive the simulation. Waits for the device.
  [[nodiscard]] FigureBuffer figure_buffer() const;
  /// The most figures there can be at once. Only `AddPeople` raises it.
  [[nodiscard]] std::size_t capacity() const;
  /// The `cudaStream_t` on which steps and `write_figures` are queued; null on the CPU. It is non-blocking,
  /// so work on the default stream does not wait for it.
  [[nodiscard]] void* cuda_stream() const;
  /// The number of the CUDA device that holds the stream and the memory; nothing on the CPU.
  [[nodiscard]] std::optional<int> cuda_device() const;
  /// Looks up the floor field: the direction in which a lone agent of `crowd` would now set out from `point`.
  /// Returns nothing off the floor, at the goal, and where there is no route.
  [[nodiscard]] std::optional<Point> way(int crowd, int level, Point point) const;
  /// The led groups, in the order of the scene.
  [[nodiscard]] std::vector<GroupState> groups() const;
  /// Every sample so far.
  [[nodiscard]] const std::vector<Sample>& samples() const;
  /// The risk map of the time window (up to ten samples) that holds the last sample. Waits for the device.
  [[nodiscard]] RiskMap risk_map() const;
  /// The location of each value in a `RiskMap`.
  [[nodiscard]] std::vector<MapCell> map_cells() const;
  /// The stretches of wall and gate that bore a load at the last sample. Waits for the device.
  [[nodiscard]] std::vector<LoadedStretch> barrier_loads() const;
  /// The density field of the people as they now stand, in persons/m², for drawing. It has a value for each
  /// cell of 0.5 m, in the engine's own order. Waits for the device.
  [[nodiscard]] std::vector<float> density_map() const;
  /// The run so far. Waits for the device.
  [[nodiscard]] Summary summary() const;
  /// The same hash as `Summary::state_hash`, at a cost that grows only with the people present.
  [[nodiscard]] std::uint64_t state_hash() const;

  [[nodiscard]] const Scene& scene() const;
  /// Everyone, indexed by id, including people added by live changes and branches.
  [[nodiscard]] const Population& population() const;
  /// "cuda" or "cpu".
  [[nodiscard]] std::string backend_name() const;
  /// A readable description of the back end, such as "2 threads, 8 lanes (AVX2)".
  [[nodiscard]] std::string backend_detail() const;
  /// Bytes of agent state and site tables that the back end holds.
  [[nodiscard]] std::size_t memory_bytes() const;

 private:
  /// Rethrows `failure_`, if there is one.
  [[nodiscard]] Engine& working_engine() const;
  /// Calls `work` with the engine, and remembers a failure of the GPU.
  template <class Work>
  void modify(const Work& work);

  EngineOptions options_;
  std::unique_ptr<Engine> engine_;
  std::exception_ptr failure_;  ///< A failure of the GPU that left the engine's state incomplete.
};

}  // namespace crowdtide
