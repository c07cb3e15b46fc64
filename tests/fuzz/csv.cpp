// Any bytes are a sheet of positions, a timetable, or bad input.

#include "fuzz/input.h"
#include "scene/folder.h"
#include "scene/load.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace crowdtide;  // NOLINT(google-build-using-namespace)
  constexpr std::string_view scene = R"toml(
    simulation.clock = "15:00"
    levels.ground.walkable = "POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))"
    crowds.placed = { positions.file = "sheet.csv", direction = 0 }
    crowds.arriving = { arrivals.file = "sheet.csv", direction = 0, area = "POLYGON ((0 0, 2 0, 2 2, 0 0))" }
  )toml";
  static const Folder folder;
  try {
    parse_scene(scene, {}, folder.write("sheet.csv", testing::as_text(data, size)));
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
