// Any text is a scene or bad input, and a scene's resolved text reads back as itself.

#include "fuzz/input.h"
#include "scene/folder.h"
#include "scene/load.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace crowdtide;  // NOLINT(google-build-using-namespace)
  const std::string_view text = testing::as_text(data, size);
  // A mutated path could lead to any file of the machine.
  if (text.find_first_of("/\\") != std::string_view::npos) {
    return -1;
  }
  static const Folder folder;
  static const std::filesystem::path file = folder.write("scene.toml", "");
  std::string resolved;
  try {
    resolved = parse_scene(text, {}, file).resolved_text;
  } catch (const InputError&) {
    return 0;
  }
  if (parse_scene(resolved).resolved_text != resolved) {
    throw std::logic_error("the resolved text has changed");
  }
  return 0;
}
