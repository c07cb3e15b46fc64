#include "viewer/gpu/vulkan_api.h"

#include <fmt/core.h>

#include <stdexcept>

namespace crowdtide::viewer {

void load_vulkan() {
  const Library library("libvulkan.so.1", "libvulkan1");
  CROWDTIDE_VULKAN_FUNCTIONS(CROWDTIDE_LOAD_FUNCTION)
}

void check(VkResult result, const char* action) {
  if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY || result == VK_ERROR_OUT_OF_HOST_MEMORY) {
    throw std::runtime_error(
        fmt::format("Vulkan could not {}, for lack of memory. Try a smaller --size.", action));
  }
  if (result < VK_SUCCESS) {
    throw std::runtime_error(
        fmt::format("Vulkan could not {} (VkResult {})", action, static_cast<int>(result)));
  }
}

}  // namespace crowdtide::viewer
