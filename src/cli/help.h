#pragma once

#include <string>

#include "cli/command.h"

namespace crowdtide::cli {

std::string program_help();
std::string command_help(const Command& command);

}  // namespace crowdtide::cli
