#pragma once

#include <string>

#include "import/notes.h"
#include "import/scenario.h"

namespace crowdtide::importing {

/// A scene for people to read and edit: the notes, then exits and crowds, and the long shapes of the floor
/// last. If it lacks an exit or a crowd, it has one that would do in a comment.
std::string scene_text(const Scenario& scenario, const Region& floor, const std::string& source,
                       const Notes& notes);

}  // namespace crowdtide::importing
