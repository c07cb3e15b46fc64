#include "cli/interruption.h"

#include <csignal>
#include <cstdio>
#include <cstdlib>

#include "cli/command.h"

namespace crowdtide::cli {
namespace {

std::atomic<bool> interrupted;
std::atomic<int> cause;

void note(int signal) {
  cause = signal;
  interrupted = true;
}

}  // namespace

const std::atomic<bool>& watch_for_interruption() {
  struct sigaction action{};
  action.sa_handler = note;
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  return interrupted;
}

void die_of_interruption() {
  std::fflush(nullptr);
  std::signal(cause, SIG_DFL);
  std::raise(cause);
  std::_Exit(exit_failed);  // The first process of a container cannot be killed by its own signal.
}

}  // namespace crowdtide::cli
