#pragma once

#include <optional>

#include "viewer/draw/crowd_layer.h"
#include "viewer/draw/crowd_prepass.h"
#include "viewer/draw/overlay_layer.h"
#include "viewer/draw/pixels.h"
#include "viewer/draw/site_layer.h"

namespace crowdtide::viewer {

struct Quality {
  bool antialiased = true;
  int shadow_map_size = 4096;
  bool people_cast_shadows = true;
  /// The least scales, in pixels per metre, at which a person is drawn as a fine or a coarse mesh. Below
  /// both, people are discs.
  float fine_pixels = 28.0f;
  float coarse_pixels = 6.0f;

  /// Returns the highest quality that keeps a window responsive on this device.
  static Quality for_window(const Device& device);
};

/// Makes pictures of a scene: `run_prepass` a moment once, then `draw` it from any number of views.
class Renderer {
 public:
  Renderer(const Device& device, const Scene& scene, const Quality& quality, float overlay_scale = 1.0f);
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  PrepassResults run_prepass(const Moment& moment, const PrepassQueries& queries);
  void draw(const View& view, const Look& look, const ImDrawData* overlay = nullptr);
  void set_overlay_scale(float scale) { overlay_.set_scale(bindings_, scale); }

  /// The last picture, as an image ready to copy from, or on the host.
  [[nodiscard]] const Canvas& picture() const { return picture_; }
  [[nodiscard]] Pixels read_pixels();
  /// The number of draw calls for the site and the people in the last picture.
  [[nodiscard]] int draw_calls() const { return draw_calls_; }

 private:
  [[nodiscard]] FrameBlock describe_frame(const View& view, const Look& look) const;

  Quality quality_;
  Bindings bindings_;
  Canvas picture_;
  Canvas shadows_;
  Owned<VkSampler> shadow_sampler_;
  Buffer frame_;
  Buffer readback_;
  CrowdPrepass prepass_;
  SiteLayer site_;
  CrowdLayer crowd_;
  OverlayLayer overlay_;

  std::optional<Barriers> barriers_;
  BarrierLoads barrier_loads_;
  double time_ = 0.0;
  /// The transform with which the shadow map was drawn since the last prepass, if it was. The slices of a
  /// panorama all share one shadow map.
  std::optional<glm::mat4> shadows_drawn_;
  int draw_calls_ = 0;
};

}  // namespace crowdtide::viewer
