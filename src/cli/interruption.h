#pragma once

#include <atomic>

namespace crowdtide::cli {

/// From now on the first Ctrl-C, or request to terminate, only sets the flag that is returned. A second one
/// ends the program at once.
const std::atomic<bool>& watch_for_interruption();

/// Ends the program by the signal that set the flag, so that a script which called it stops too.
[[noreturn]] void die_of_interruption();

}  // namespace crowdtide::cli
