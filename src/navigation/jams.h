#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "navigation/terrain.h"

namespace crowdtide {

constexpr int no_jam = -1;

/// For each node, the number of the connected patch of high `hindrance` that it is in, or `no_jam`.
std::vector<int> find_jams(const Terrain& terrain, std::span<const float> hindrance);

/// For each node, the first of the `jams` that the way from there runs into, or `no_jam`.
std::vector<int> first_jam_ahead(const Terrain& terrain, std::span<const std::int32_t> field,
                                 std::vector<int> jams);

}  // namespace crowdtide
