#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "import/notes.h"
#include "import/plan.h"

namespace crowdtide::importing {

struct Import {
  std::string format;         ///< Such as "DXF".
  std::string unit = "m";     ///< That the file's lengths were read in.
  std::vector<Layer> layers;  ///< Each with its role. A scenario has none.
  Notes notes;
  std::string scene_text;
};

/// Turns a drawing, a map or another simulator's scenario into a scene. Throws InputError.
Import import_plan(const std::filesystem::path& file, const Options& options = {});

/// Only the layers and their roles, which can be told even if the unit cannot. Throws InputError.
std::vector<Layer> list_layers(const std::filesystem::path& file, const Options& options = {});

}  // namespace crowdtide::importing
