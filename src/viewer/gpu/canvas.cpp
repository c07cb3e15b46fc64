#include "viewer/gpu/canvas.h"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace crowdtide::viewer {

Canvas Canvas::for_shadows(const Device& device, int size) {
  Canvas canvas(device,
                {{.format = depth_format,
                  .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_SAMPLED_BIT}},
                VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
  canvas.resize({size, size});
  return canvas;
}

Canvas Canvas::for_pictures(const Device& device, bool antialiased) {
  constexpr VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
  const VkSampleCountFlagBits samples = antialiased ? VK_SAMPLE_COUNT_4_BIT : VK_SAMPLE_COUNT_1_BIT;
  std::vector<ImageShape> shapes = {
      {.format = depth_format, .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT, .samples = samples}};
  if (antialiased) {
    shapes.push_back({.format = format, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, .samples = samples});
  }
  shapes.push_back(
      {.format = format, .usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT});
  return {device, std::move(shapes), VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL};
}

Canvas::Canvas(const Device& device, std::vector<ImageShape> shapes, VkImageLayout result_layout)
    : device_(&device), shapes_(std::move(shapes)) {
  const std::array<VkAttachmentReference, 3> uses = {{{0, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL},
                                                      {1, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL},
                                                      {2, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL}}};
  std::vector<VkAttachmentDescription> attachments;
  for (std::size_t i = 0; i < shapes_.size(); ++i) {
    const bool is_result = i + 1 == shapes_.size();
    attachments.push_back(
        {.format = shapes_[i].format,
         .samples = shapes_[i].samples,
         .loadOp = i < 2 ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_DONT_CARE,
         .storeOp = is_result ? VK_ATTACHMENT_STORE_OP_STORE : VK_ATTACHMENT_STORE_OP_DONT_CARE,
         .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
         .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
         .finalLayout = is_result ? result_layout : uses[i].layout});
  }
  const VkSubpassDescription subpass{.colorAttachmentCount = has_colour() ? 1U : 0U,
                                     .pColorAttachments = &uses[1],
                                     .pResolveAttachments = shapes_.size() > 2 ? &uses[2] : nullptr,
                                     .pDepthStencilAttachment = uses.data()};
  const VkSubpassDependency then_read{.dstSubpass = VK_SUBPASS_EXTERNAL,
                                      .srcStageMask = VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
                                      .dstStageMask = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                      .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
                                      .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT};
  pass_ = make(device.handle(), vkCreateRenderPass, vkDestroyRenderPass,
               {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                .attachmentCount = static_cast<std::uint32_t>(attachments.size()),
                .pAttachments = attachments.data(),
                .subpassCount = 1,
                .pSubpasses = &subpass,
                .dependencyCount = 1,
                .pDependencies = &then_read});
}

void Canvas::resize(glm::ivec2 size) {
  if (size == this->size()) {
    return;
  }
  const VkExtent2D extent = to_extent(size);
  if (const std::uint32_t most = device_->adapter().largest_image;
      extent.width > most || extent.height > most) {
    throw std::runtime_error(
        fmt::format("this device draws at most {0} x {0} pixels. Give a smaller --size.", most));
  }
  framebuffer_ = {};
  images_.clear();
  std::vector<VkImageView> views;
  for (ImageShape& shape : shapes_) {
    shape.size = size;
    views.push_back(images_.emplace_back(*device_, shape).view);
  }
  framebuffer_ = make(device_->handle(), vkCreateFramebuffer, vkDestroyFramebuffer,
                      {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                       .renderPass = pass_,
                       .attachmentCount = static_cast<std::uint32_t>(views.size()),
                       .pAttachments = views.data(),
                       .width = extent.width,
                       .height = extent.height,
                       .layers = 1});
}

void Canvas::begin(VkCommandBuffer commands) const {
  const std::array<VkClearValue, 2> clear = {{{.depthStencil = {}}, {.color = {{0.9f, 0.92f, 0.89f, 1.0f}}}}};
  const VkRect2D all{.extent = to_extent(size())};
  const VkRenderPassBeginInfo info{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                   .renderPass = pass_,
                                   .framebuffer = framebuffer_,
                                   .renderArea = all,
                                   .clearValueCount = has_colour() ? 2U : 1U,
                                   .pClearValues = clear.data()};
  vkCmdBeginRenderPass(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
  const VkViewport viewport{
      .width = static_cast<float>(size().x), .height = static_cast<float>(size().y), .maxDepth = 1.0f};
  vkCmdSetViewport(commands, 0, 1, &viewport);
  vkCmdSetScissor(commands, 0, 1, &all);
}

}  // namespace crowdtide::viewer
