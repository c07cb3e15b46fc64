#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace crowdtide {

/// Turns UTF-8 or UTF-16, with or without a byte-order mark, into UTF-8 with Unix line ends and plain spaces.
/// Throws InputError, naming `file`, for anything else.
std::string decode_text(std::string_view bytes, const std::string& file);

/// Reads and decodes a file. Throws InputError.
std::string read_text_file(const std::filesystem::path& file);

}  // namespace crowdtide
