#include "navigation/jams.h"

#include <cmath>

#include "navigation/floor_field.h"

namespace crowdtide {
namespace {

/// The linked node that lies most nearly along a signpost's direction, or the node itself.
int next_node(const Terrain& terrain, Signpost signpost, int node) {
  if (!any(signpost.is(kernels::Passage::open))) {
    return node;
  }
  const float x = signpost.direction().x.value;
  const float y = signpost.direction().y.value;
  const int along_x = x > 0 ? 0 : 2;
  const int along_y = y > 0 ? 1 : 3;
  const bool x_first = std::abs(x) > std::abs(y);
  for (const int side : {x_first ? along_x : along_y, x_first ? along_y : along_x}) {
    if (terrain.can_leave(node, side)) {
      return terrain.beside(node, side);
    }
  }
  return node;
}

}  // namespace

std::vector<int> find_jams(const Terrain& terrain, std::span<const float> hindrance) {
  constexpr float least = 0.3f;
  std::vector<int> jams(hindrance.size(), no_jam);
  std::vector<int> frontier;
  for (int first = 0; first < std::ssize(jams); ++first) {
    const auto claim = [&](int node) {
      if (jams[node] == no_jam && hindrance[node] > least) {
        jams[node] = first;
        frontier.push_back(node);
      }
    };
    claim(first);
    while (!frontier.empty()) {
      const int node = frontier.back();
      frontier.pop_back();
      for (int side = 0; side < side_count; ++side) {
        claim(terrain.can_leave(node, side) ? terrain.beside(node, side) : node);
      }
    }
  }
  return jams;
}

std::vector<int> first_jam_ahead(const Terrain& terrain, std::span<const std::int32_t> field,
                                 std::vector<int> jams) {
  std::vector<bool> traced(jams.size());
  std::vector<int> path;
  for (int first = 0; first < std::ssize(jams); ++first) {
    int node = first;
    for (; jams[node] == no_jam && !traced[node]; node = next_node(terrain, {field[node]}, node)) {
      traced[node] = true;
      path.push_back(node);
    }
    for (const int passed : path) {
      jams[passed] = jams[node];
    }
    path.clear();
  }
  return jams;
}

}  // namespace crowdtide
