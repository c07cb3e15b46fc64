#include <cstdio>
#include <stdexcept>
#include <utility>

#include "cuda/errors.h"
#include "recording/drive.h"
#include "scene/population.h"
#include "viewer/feed/cuda_link.h"
#include "viewer/feed/source.h"

namespace crowdtide::viewer {
namespace {

class LiveSource final : public Source {
 public:
  LiveSource(Simulation simulation, const Device& device, const std::filesystem::path& run_file)
      : simulation_(std::move(simulation)),
        obstacle_(why_not_shared(device, simulation_.cuda_device())),
        warns_of_upload_(simulation_.cuda_device() && !upload_is_forced()) {
    if (!obstacle_) {
      link_ = link_to_cuda(device, simulation_);
    }
    set_info({.scene = simulation_.scene(), .is_live = true, .end = simulation_.scene().duration});
    if (!run_file.empty()) {
      record(simulation_, writer_.emplace(run_file, simulation_.scene()));
    }
  }

  bool approach(double time) override {
    if (simulation_.finished() || simulation_.time() >= time) {
      return false;
    }
    simulation_.advance(1);
    if (writer_) {
      record(simulation_, *writer_);
    }
    return true;
  }

  Moment moment() override {
    // Extrapolating back by one step is exact. The second step allows for a frame that comes early.
    Moment moment{.time = simulation_.time(),
                  .max_extrapolation = 2.0 * simulation_.scene().time_step,
                  .is_last = simulation_.finished(),
                  .barriers = simulation_.barriers(),
                  .id_count = simulation_.population().people.size(),
                  .shared = take_snapshot(),
                  .groups = simulation_.groups(),
                  .route = describe_route(obstacle_)};
    if (!moment.shared) {
      // If the hand-over failed because the GPU did, this throws the back end's error before any warning.
      moment.figures = simulation_.figures();
      if (std::exchange(warns_of_upload_, false)) {
        std::fprintf(stderr, "warning: figures are %s\n", moment.route.c_str());
      }
    }
    moment.density = std::make_shared<const DensityMap>(
        DensityMap{density_grid(moment.barriers), simulation_.density_map()});
    if (const std::size_t samples = simulation_.samples().size();
        std::exchange(samples_seen_, samples) != samples) {
      barrier_loads_ = std::make_shared<const std::vector<LoadedStretch>>(simulation_.barrier_loads());
    }
    moment.barrier_loads = barrier_loads_;
    return moment;
  }

  void apply(const Change& change) override {
    simulation_.apply(change);
    if (writer_) {
      writer_->add_edit(simulation_.edits().back());
    }
  }

  void finish() override {
    if (writer_) {
      writer_->finish(simulation_.summary());
      writer_.reset();
    }
  }

 private:
  /// Returns null if the figures must be uploaded. After one failure they always are.
  std::shared_ptr<SharedSnapshot> take_snapshot() {
    try {
      return link_ ? link_->take_snapshot() : nullptr;
    } catch (const kernels::GpuFailure&) {
      throw;
    } catch (const std::runtime_error& error) {
      obstacle_ = error.what();
      link_.reset();
      return nullptr;
    }
  }

  Simulation simulation_;
  std::optional<std::string> obstacle_;  ///< Why figures are not shared.
  bool warns_of_upload_;
  std::unique_ptr<CudaLink> link_;
  std::optional<RunWriter> writer_;
  std::size_t samples_seen_ = 0;
  BarrierLoads barrier_loads_;
};

}  // namespace

std::unique_ptr<Source> make_live_source(Simulation simulation, const Device& device,
                                         const std::filesystem::path& run_file) {
  return std::make_unique<LiveSource>(std::move(simulation), device, run_file);
}

}  // namespace crowdtide::viewer
