#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace crowdtide {

/// Compresses integers, small ones best: zigzag, then LEB128, then one zstd frame with a checksum.
std::vector<std::byte> pack_integers(std::span<const std::int32_t> values);

/// Undoes `pack_integers`. Throws DamagedData on other bytes, and on more than `most` integers.
std::vector<std::int32_t> unpack_integers(std::span<const std::byte> packed, std::size_t most);

}  // namespace crowdtide
