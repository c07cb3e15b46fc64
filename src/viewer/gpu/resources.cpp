#include "viewer/gpu/resources.h"

#include <algorithm>

namespace crowdtide::viewer {

Buffer::Buffer(const Device& device, std::size_t bytes, Residence residence) : size(bytes) {
  const bool exported = residence == Residence::exported;
  const VkExternalMemoryBufferCreateInfo external{
      .sType = VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO,
      .handleTypes = VK_EXTERNAL_MEMORY_HANDLE_TYPE_OPAQUE_FD_BIT};
  handle = make(device.handle(), vkCreateBuffer, vkDestroyBuffer,
                {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                 .pNext = exported ? &external : nullptr,
                 .size = std::max<std::size_t>(bytes, 4),  // Vulkan has no empty buffers.
                 .usage = buffer_usage});
  VkMemoryRequirements requirements;
  vkGetBufferMemoryRequirements(device.handle(), handle, &requirements);
  allocation_size = requirements.size;

  if (residence == Residence::host) {
    memory = device.allocate(requirements,
                             VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                             VK_MEMORY_PROPERTY_HOST_CACHED_BIT);
    void* address = nullptr;
    check(vkMapMemory(device.handle(), memory, 0, VK_WHOLE_SIZE, 0, &address), "map a buffer");
    mapped = static_cast<std::byte*>(address);
  } else {
    const VkMemoryDedicatedAllocateInfo dedicated{.sType = VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO,
                                                  .buffer = handle};
    const VkExportMemoryAllocateInfo for_export{.sType = VK_STRUCTURE_TYPE_EXPORT_MEMORY_ALLOCATE_INFO,
                                                .pNext = &dedicated,
                                                .handleTypes = external.handleTypes};
    memory = device.allocate(requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
                             exported ? &for_export : nullptr);
  }
  check(vkBindBufferMemory(device.handle(), handle, memory, 0), "bind a buffer");
}

Buffer upload(const Device& device, std::span<const std::byte> bytes) {
  Buffer buffer(device, bytes.size(), Residence::device);
  if (!bytes.empty()) {
    Buffer staging(device, bytes.size(), Residence::host);
    staging.write(bytes);
    const VkBufferCopy all{.size = bytes.size()};
    device.run(
        [&](VkCommandBuffer commands) { vkCmdCopyBuffer(commands, staging.handle, buffer.handle, 1, &all); });
  }
  return buffer;
}

Image::Image(const Device& device, const ImageShape& shape) {
  const VkExtent2D extent = to_extent(shape.size);
  const std::uint32_t layers = std::max(shape.layers, 1U);
  handle = make(device.handle(), vkCreateImage, vkDestroyImage,
                {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                 .imageType = VK_IMAGE_TYPE_2D,
                 .format = shape.format,
                 .extent = {extent.width, extent.height, 1},
                 .mipLevels = 1,
                 .arrayLayers = layers,
                 .samples = shape.samples,
                 .usage = shape.usage});
  VkMemoryRequirements requirements;
  vkGetImageMemoryRequirements(device.handle(), handle, &requirements);
  memory = device.allocate(requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
  check(vkBindImageMemory(device.handle(), handle, memory, 0), "bind an image");
  const VkImageAspectFlags aspect =
      shape.format == depth_format ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
  view = make(device.handle(), vkCreateImageView, vkDestroyImageView,
              {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
               .image = handle,
               .viewType = shape.layers > 0 ? VK_IMAGE_VIEW_TYPE_2D_ARRAY : VK_IMAGE_VIEW_TYPE_2D,
               .format = shape.format,
               .subresourceRange = {.aspectMask = aspect, .levelCount = 1, .layerCount = layers}});
}

void change_layout(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to) {
  const VkImageMemoryBarrier change{
      .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
      .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
      .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
      .oldLayout = from,
      .newLayout = to,
      .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
      .image = image,
      .subresourceRange = {
          .aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = VK_REMAINING_ARRAY_LAYERS}};
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0,
                       nullptr, 0, nullptr, 1, &change);
}

VkBufferImageCopy whole_image(glm::ivec2 size) {
  const VkExtent2D extent = to_extent(size);
  return {.imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
          .imageExtent = {extent.width, extent.height, 1}};
}

Owned<VkSampler> make_sampler(const Device& device, bool compares) {
  return make(device.handle(), vkCreateSampler, vkDestroySampler,
              {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
               .magFilter = VK_FILTER_LINEAR,
               .minFilter = VK_FILTER_LINEAR,
               .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
               .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
               .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
               .compareEnable = compares ? VK_TRUE : VK_FALSE,
               .compareOp = VK_COMPARE_OP_GREATER_OR_EQUAL});
}

}  // namespace crowdtide::viewer
