#include "viewer/window/swapchain.h"

#include <algorithm>

namespace crowdtide::viewer {
namespace {

Owned<VkSemaphore> make_semaphore(const Device& device) {
  return make(device.handle(), vkCreateSemaphore, vkDestroySemaphore,
              {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO});
}

/// Pictures are in sRGB already, so the best format takes their bytes as they are.
VkSurfaceFormatKHR choose_format(const Adapter& adapter, VkSurfaceKHR surface) {
  return std::ranges::max(
      enumerate<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, adapter.handle, surface), {},
      [](const VkSurfaceFormatKHR& offer) {
        return offer.format == VK_FORMAT_B8G8R8A8_UNORM || offer.format == VK_FORMAT_R8G8B8A8_UNORM;
      });
}

}  // namespace

Swapchain::Swapchain(const Device& device, VkSurfaceKHR surface)
    : device_(&device), surface_(surface), acquired_(make_semaphore(device)) {}

Swapchain::~Swapchain() {
  vkQueueWaitIdle(device_->queue());
}

void Swapchain::present(const Canvas& picture) {
  if (built_for_ != picture.size()) {
    rebuild(picture.size());
  }
  std::uint32_t index = 0;
  VkResult result =
      vkAcquireNextImageKHR(device_->handle(), handle_, UINT64_MAX, acquired_, VK_NULL_HANDLE, &index);
  if (result >= VK_SUCCESS) {
    const VkImageSubresourceLayers colour = whole_image({}).imageSubresource;
    const VkImageBlit all{colour,
                          {{}, {picture.size().x, picture.size().y, 1}},
                          colour,
                          {{}, {static_cast<int>(extent_.width), static_cast<int>(extent_.height), 1}}};
    device_->run(
        [&](VkCommandBuffer commands) {
          constexpr VkImageLayout receiving = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
          change_layout(commands, images_[index], VK_IMAGE_LAYOUT_UNDEFINED, receiving);
          vkCmdBlitImage(commands, picture.result().handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                         images_[index], receiving, 1, &all, VK_FILTER_NEAREST);
          change_layout(commands, images_[index], receiving, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
        },
        {acquired_}, {copied_[index]});
    const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                .waitSemaphoreCount = 1,
                                .pWaitSemaphores = copied_[index].address(),
                                .swapchainCount = 1,
                                .pSwapchains = handle_.address(),
                                .pImageIndices = &index};
    result = vkQueuePresentKHR(device_->queue(), &info);
  }
  if (result == VK_ERROR_OUT_OF_DATE_KHR || result == VK_SUBOPTIMAL_KHR) {
    built_for_ = {};
  } else {
    check(result, "show a frame");
  }
}

void Swapchain::rebuild(glm::ivec2 size) {
  check(vkQueueWaitIdle(device_->queue()), "finish presenting");
  const VkSurfaceFormatKHR format = choose_format(device_->adapter(), surface_);
  VkSurfaceCapabilitiesKHR can;
  check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(device_->adapter().handle, surface_, &can),
        "examine the window");
  extent_ = {std::clamp(to_extent(size).width, can.minImageExtent.width, can.maxImageExtent.width),
             std::clamp(to_extent(size).height, can.minImageExtent.height, can.maxImageExtent.height)};
  handle_ = make(device_->handle(), vkCreateSwapchainKHR, vkDestroySwapchainKHR,
                 {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                  .surface = surface_,
                  .minImageCount = can.minImageCount,
                  .imageFormat = format.format,
                  .imageColorSpace = format.colorSpace,
                  .imageExtent = extent_,
                  .imageArrayLayers = 1,
                  .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                  .preTransform = can.currentTransform,
                  .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                  .presentMode = VK_PRESENT_MODE_FIFO_KHR,
                  .clipped = VK_TRUE,
                  .oldSwapchain = handle_});
  images_ = enumerate<VkImage>(vkGetSwapchainImagesKHR, device_->handle(), *handle_.address());
  while (copied_.size() < images_.size()) {
    copied_.push_back(make_semaphore(*device_));
  }
  built_for_ = size;
}

}  // namespace crowdtide::viewer
