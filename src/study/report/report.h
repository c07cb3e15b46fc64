#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace crowdtide::report {

/// One self-contained HTML page about one or more runs, finished or not. Throws InputError if a file is no
/// run, or is damaged.
std::string make_page(std::span<const std::filesystem::path> runs);

}  // namespace crowdtide::report
