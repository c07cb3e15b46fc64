#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <vector>

namespace crowdtide::viewer {

/// RGBA bytes in sRGB, from the top left.
struct Pixels {
  glm::ivec2 size{};
  std::vector<std::uint8_t> bytes;

  [[nodiscard]] std::size_t offset(int x, int y) const {
    return 4 * (static_cast<std::size_t>(y) * size.x + x);
  }
};

}  // namespace crowdtide::viewer
