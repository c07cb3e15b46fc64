#pragma once

#include "viewer/gpu/pipeline.h"
#include "viewer/mesh/site_mesh.h"

namespace crowdtide::viewer {

/// Draws the site and the sky. Each `draw...` returns how many draw calls it made.
class SiteLayer {
 public:
  SiteLayer(const Bindings& bindings, const Canvas& picture, const Canvas& shadows, const Scene& scene);

  void set_barriers(const Barriers& barriers);
  void set_loads(std::span<const LoadedStretch> stretches);

  int draw_shadows(VkCommandBuffer commands) const;
  int draw(VkCommandBuffer commands, bool plan, bool heat_map) const;

 private:
  struct Model {
    Buffer triangles;
    Buffer lines;
  };

  [[nodiscard]] Model to_model(const SiteMesh& mesh) const;
  int draw_both_models(VkCommandBuffer commands, VkPipeline pipeline, Buffer Model::* vertices) const;
  /// Draws with the pipeline that is bound.
  static void draw_vertices(VkCommandBuffer commands, const Buffer& vertices);

  const Device* device_;
  const Scene* scene_;
  Model structure_;
  Model fixtures_;
  Buffer loads_;  ///< Triangles. They cast no shadows.
  Owned<VkPipeline> shadow_, lit_, flat_, heat_, outline_, sky_;
};

}  // namespace crowdtide::viewer
