#pragma once

#include <optional>

#include "viewer/draw/density_buffers.h"
#include "viewer/draw/shader_data.h"
#include "viewer/draw/view.h"
#include "viewer/feed/moment.h"
#include "viewer/gpu/bindings.h"
#include "viewer/viewer.h"

namespace crowdtide::viewer {

/// The radius, in metres, within which others count towards a person's surround density (Zhao 2016).
inline constexpr double surround_radius = 10.0;

/// Asks for the person nearest to a ray.
struct Pick {
  Ray ray;
  double reach = 0.0;  ///< Metres.
};

struct PrepassQueries {
  double time = 0.0;  ///< Seconds; at most `Moment::time`.
  Colouring colouring = Colouring::density;
  std::optional<int> followed;
  std::optional<Pick> pick;
  Cutaway cutaway{};  ///< Also applies to the pictures drawn from this prepass.
};

/// Computes poses from a moment's figures, entirely on the GPU: with CUDA the host never
/// sees the figures. The few facts that the host needs about individuals come back in a `PrepassResults`.
class CrowdPrepass {
 public:
  CrowdPrepass(Bindings& bindings, const Scene& scene);

  /// Runs the prepass. In the result, the id of `followed` is -1 if that person is not on the floor.
  PrepassResults run_prepass(const Moment& moment, const PrepassQueries& queries);

  /// The number of poses from the last prepass, some of which may be empty.
  [[nodiscard]] std::size_t pose_count() const { return pose_count_; }

 private:
  void make_room(const Moment& moment);
  void write_prepass_block(const Moment& moment, const PrepassQueries& queries);
  void record_passes(VkCommandBuffer commands) const;

  Bindings* bindings_;
  const Scene* scene_;
  DensityBuffers density_;
  std::size_t pose_count_ = 0;
  Buffer block_, results_, head_count_, uploaded_, history_, poses_;
  Owned<VkPipeline> survey_, pose_;
};

}  // namespace crowdtide::viewer
