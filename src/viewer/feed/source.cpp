#include "viewer/feed/source.h"

#include "engine/density/density_grid.h"

namespace crowdtide::viewer {

const std::shared_ptr<const DensityGrid>& Source::density_grid(const Barriers& barriers) {
  if (!density_grid_ || barriers != grid_barriers_) {
    density_grid_ = std::make_shared<const DensityGrid>(source_info_.scene, barriers);
    grid_barriers_ = barriers;
  }
  return density_grid_;
}

}  // namespace crowdtide::viewer
