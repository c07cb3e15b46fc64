#include <stdexcept>

#include "engine/machine.h"
#include "viewer/feed/cuda_link.h"
#include "viewer/film/video.h"
#include "viewer/window/window.h"

namespace crowdtide::viewer {
namespace {

/// What `probe` returns, or else why it failed.
template <class Probe>
std::string outcome_of(const Probe& probe) {
  try {
    return probe();
  } catch (const std::runtime_error& error) {
    return std::string("none: ") + error.what();
  }
}

}  // namespace

Graphics inspect_graphics() {
  Graphics graphics{.figures = "none"};
  graphics.device = outcome_of([&] {
    const std::optional<Uuid> gpu = inspect_machine().gpu ? cuda_uuid() : std::nullopt;
    const Instance instance;
    const Device device(instance, gpu);
    graphics.figures = describe_route(why_not_shared(device.adapter(), gpu));
    return device.adapter().name + (device.adapter().is_software() ? ", in software" : "");
  });
  graphics.window = outcome_of([] {
    const Desktop desktop;
    return "can be opened";
  });
  graphics.video = outcome_of([] { return find_ffmpeg().string(); });
  return graphics;
}

}  // namespace crowdtide::viewer
