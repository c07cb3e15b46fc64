#pragma once

#include <memory>

#include "viewer/draw/shader_data.h"
#include "viewer/feed/moment.h"
#include "viewer/gpu/bindings.h"

namespace crowdtide::viewer {

/// Keeps the engine's density map on the device, with the tables by which shaders/density.glsl looks it up.
class DensityBuffers {
 public:
  explicit DensityBuffers(Bindings& bindings) : bindings_(&bindings) {}

  /// Uploads whatever differs from the last map.
  void show(const std::shared_ptr<const DensityMap>& map);

  /// These two are members of `PrepassBlock`.
  [[nodiscard]] glm::ivec2 pages() const { return pages_; }
  [[nodiscard]] const decltype(PrepassBlock::sheets)& sheets() const { return sheets_; }

 private:
  void set_grid(const DensityGrid& grid, std::size_t cells);

  Bindings* bindings_;
  std::shared_ptr<const DensityMap> shown_;
  glm::ivec2 pages_{};
  decltype(PrepassBlock::sheets) sheets_{};
  Buffer staging_, densities_, tile_pages_, wall_ranges_, walls_;
};

}  // namespace crowdtide::viewer
