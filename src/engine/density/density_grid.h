#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/simulation.h"
#include "navigation/grid/density_cells.h"
#include "navigation/grid/level_layout.h"

namespace crowdtide {

/// The cells of a scene's density field under one set of barriers, on the host. It says where the values of
/// `Simulation::density_map` lie, and makes such a map for people who are not being simulated.
class DensityGrid {
 public:
  /// The scene must outlive the grid.
  DensityGrid(const Scene& scene, const Barriers& barriers);

  /// Runs the engine's density stages on the CPU, for these people. Figures with a negative id are skipped.
  [[nodiscard]] std::vector<float> map_of(std::span<const Figure> figures) const;

  /// The density of other people round a person, in persons/m². It is the mean of `map` over the floor that
  /// they could reach without leaving the circle of `radius` metres, less their own share.
  [[nodiscard]] double density_around(std::span<const float> map, int level, Point place,
                                      double radius) const;

  [[nodiscard]] const LevelLayout& layout() const { return layout_; }
  [[nodiscard]] const Tiling& tiling() const { return tiling_; }
  /// For each tile, the range of `walls()` that can hide a cell's centre from a point in the tile.
  [[nodiscard]] const std::vector<kernels::TileContents<1>>& tiles() const { return tiles_; }
  [[nodiscard]] const std::vector<Line>& walls() const { return walls_; }

 private:
  [[nodiscard]] kernels::Site site() const;
  /// Where people stand in the plane, with their ghosts on stairs and round a torus.
  [[nodiscard]] std::vector<kernels::Motion<1>> lay_out(std::span<const Figure> figures) const;

  LevelLayout layout_;
  Tiling tiling_;
  std::vector<Place> blocks_;
  DensityCells cells_;
  std::vector<kernels::TileContents<1>> tiles_;
  std::vector<Line> walls_;
};

}  // namespace crowdtide
