#include "cli/command.h"

#include <array>

namespace crowdtide::cli {

std::span<const Command> commands() {
  static const std::array table = {
      run_command(),      check_command(),  resume_command(),   compare_command(), view_command(),
      render_command(),   report_command(), export_command(),   salvage_command(), import_command(),
      measure_command(),  score_command(),  validate_command(), tune_command(),    bench_command(),
      symmetry_command(), doctor_command(),
  };
  return table;
}

}  // namespace crowdtide::cli
