#include <fmt/core.h>

#include "cli/output.h"
#include "cli/units.h"
#include "recording/export.h"

namespace crowdtide::cli {
namespace {

int export_file(const Arguments& arguments) {
  const std::span<const ExportFormat> formats = export_formats();
  const ExportFormat& format = choose(formats, arguments.required_text("format"), "--format");
  const std::string out = arguments.required_text("out");
  check_output_file(arguments, out, arguments.operand());

  RunReader run(arguments.operand());
  if (!run.summary()) {
    fmt::print(stderr, "warning: {} did not finish, so the export ends where its record does\n",
               arguments.operand());
  }
  export_run(run, format, out);
  fmt::print(stderr, "Wrote {} ({})\n", out, bytes_text(std::filesystem::file_size(out)));
  return exit_done;
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .operand = "RUN",
          .summary = "Write a run's trajectories or measurements for other tools",
          .options = {{"format", "NAME", "pedpy, jupedsim, csv or measurements"},
                      {"out", "FILE", "The file to write"},
                      force_option},
          .examples = {"room.crowdtide --format pedpy --out room.txt",
                       "room.crowdtide --format measurements --out room.csv"},
          .execute = export_file};
}

}  // namespace crowdtide::cli
