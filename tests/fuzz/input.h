#pragma once

#include <cstdint>
#include <string_view>

namespace crowdtide::testing {

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast)
  return {reinterpret_cast<const char*>(data), size};
}

}  // namespace crowdtide::testing
