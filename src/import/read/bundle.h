#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "import/notes.h"

namespace crowdtide::importing {

/// A plan's file, and those that belong with it, in memory. The readers see nothing else of the machine.
struct Bundle {
  std::string main;
  std::map<std::string, std::string> files;  ///< The bytes for each name.

  [[nodiscard]] std::string_view bytes() const { return files.at(main); }
};

/// Opens a file, or finds the plan in a folder or a zip archive. Throws InputError.
Bundle open_bundle(const std::filesystem::path& path, Notes& notes);

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& name);

}  // namespace crowdtide::importing
