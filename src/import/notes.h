#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace crowdtide::importing {

/// All that the user must know of how a scene differs from its source.
struct Notes {
  std::vector<std::string> assumed;
  std::vector<std::string> repaired;
  std::vector<std::string> left_out;
};

/// Throws InputError about the file that is being imported.
[[noreturn]] void refuse(std::string problem, std::string remedy, int line = 0);

/// "1 line" or "3 lines".
std::string counted(std::size_t count, std::string_view noun);

/// "a, b, c", cut short if it is very long.
std::string listed(const std::vector<std::string>& items);

/// A name out of somebody's file as one line of UTF-8, with nothing in it that a terminal would obey.
std::string printable(std::string_view text);

}  // namespace crowdtide::importing
