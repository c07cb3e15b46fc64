#pragma once

#include "model/density/smoothing.h"

// The density field as a map for drawing. It is the step's own estimate, without gradients and headings.

namespace crowdtide::kernels {

/// Smooths one block's deposits, and writes each cell's density to `field.map`.
template <int N>
CROWDTIDE_INLINE void map_block(const DensityField& field, const Grid& grid, std::int32_t block,
                                Team<N> team) {
  BlockSmoother<N> smoother(field, grid, team);
  smoother.template smooth<DensityField::passes>(block);
  smoother.for_each_tile([&](Int<N> tile, Mask<N> active, int index) {
    const auto density = [&](int part) CROWDTIDE_IN_PLACE {
      return reinterpret<std::int32_t>(smoother.finish(index, part).density);
    };
    scatter(reinterpret_cast<TileWords<1>*>(field.map), tile,
            TileWords<N>{density(0), density(1), density(2), density(3)}, active);
  });
}

}  // namespace crowdtide::kernels
