#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "model/surfaces.h"
#include "navigation/atlas.h"
#include "navigation/tiling.h"

namespace crowdtide {

using Paving = kernels::Paving<1>;

/// A surface on one sheet. The first ones are the floors' own, in their order.
struct LaidSurface {
  Surface surface;  ///< In the scene's coordinates, and without its area.
  Point sheet{};
  Point twin{};  ///< For a stair, the way to its other sheet.
};

/// What lies at each node of the route lattice and never changes: surfaces, queues, costs and stairs.
class Ground {
 public:
  /// The scene must outlive the ground.
  explicit Ground(const Scene& scene);

  [[nodiscard]] const Atlas& atlas() const { return atlas_; }
  [[nodiscard]] const Tiling& tiling() const { return tiling_; }
  /// With those of the tile that stands for all without floor.
  [[nodiscard]] int node_count() const { return static_cast<int>(effort_.size()); }

  [[nodiscard]] const std::vector<LaidSurface>& surfaces() const { return surfaces_; }
  /// Empty if every node is of surface 0 and in no queue.
  [[nodiscard]] const std::vector<std::int32_t>& paving() const { return paving_; }
  [[nodiscard]] bool has(int node, int flag) const {
    return !paving_.empty() && any(Paving{paving_[node]}.has(flag));
  }
  /// The cost of a metre, against 1 on level floor.
  [[nodiscard]] float effort(int node) const { return effort_[node]; }
  /// The node itself, or on the far half of a stair, the same node on the other sheet.
  [[nodiscard]] int canonical(int node) const;

  /// Visits the nodes whose centres are in a region of the plane.
  void visit_nodes_in(const Region& region, const std::function<void(int node)>& visit) const;

 private:
  void pave(const Surface& surface);

  Atlas atlas_;
  Tiling tiling_;
  std::vector<LaidSurface> surfaces_;
  std::vector<std::int32_t> paving_;
  std::vector<float> effort_;
};

}  // namespace crowdtide
