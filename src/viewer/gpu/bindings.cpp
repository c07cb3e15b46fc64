#include "viewer/gpu/bindings.h"

namespace crowdtide::viewer {
namespace {

constexpr std::uint32_t slot_count = static_cast<std::uint32_t>(Slot::walls) + 1;

VkDescriptorType type_of(Slot slot) {
  if (slot == Slot::prepass) {
    return VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
  }
  if (slot == Slot::shadow_map || slot == Slot::glyphs) {
    return VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  }
  // That includes `frame`. Mesa's software driver would fold a uniform buffer into the shaders, and recompile
  // as the camera moves.
  return VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
}

}  // namespace

Bindings::Bindings(const Device& device) : device_(&device) {
  std::array<VkDescriptorSetLayoutBinding, slot_count> bindings{};
  std::array<VkDescriptorPoolSize, slot_count> sizes{};
  for (std::uint32_t slot = 0; slot < slot_count; ++slot) {
    const VkDescriptorType type = type_of(static_cast<Slot>(slot));
    bindings[slot] = {.binding = slot,
                      .descriptorType = type,
                      .descriptorCount = 1,
                      .stageFlags = VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT |
                                    VK_SHADER_STAGE_COMPUTE_BIT};
    sizes[slot] = {.type = type, .descriptorCount = 1};
  }
  set_layout_ = make(device.handle(), vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                     {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                      .bindingCount = slot_count,
                      .pBindings = bindings.data()});
  layout_ = make(device.handle(), vkCreatePipelineLayout, vkDestroyPipelineLayout,
                 {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                  .setLayoutCount = 1,
                  .pSetLayouts = set_layout_.address()});
  pool_ = make(device.handle(), vkCreateDescriptorPool, vkDestroyDescriptorPool,
               {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                .maxSets = 1,
                .poolSizeCount = slot_count,
                .pPoolSizes = sizes.data()});
  const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                         .descriptorPool = pool_,
                                         .descriptorSetCount = 1,
                                         .pSetLayouts = set_layout_.address()};
  check(vkAllocateDescriptorSets(device.handle(), &info, &set_), "allocate a descriptor set");
}

void Bindings::set(Slot slot, const Buffer& buffer, VkDeviceSize bytes) {
  const VkDescriptorBufferInfo info{.buffer = buffer.handle, .range = bytes};
  write(slot, &info, nullptr);
}

void Bindings::set(Slot slot, const Image& image, VkImageLayout layout, VkSampler sampler) {
  const VkDescriptorImageInfo info{.sampler = sampler, .imageView = image.view, .imageLayout = layout};
  write(slot, nullptr, &info);
}

void Bindings::bind(VkCommandBuffer commands) const {
  for (const VkPipelineBindPoint point : {VK_PIPELINE_BIND_POINT_COMPUTE, VK_PIPELINE_BIND_POINT_GRAPHICS}) {
    vkCmdBindDescriptorSets(commands, point, layout_, 0, 1, &set_, 0, nullptr);
  }
}

void Bindings::write(Slot slot, const VkDescriptorBufferInfo* buffer, const VkDescriptorImageInfo* image) {
  const VkWriteDescriptorSet change{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                    .dstSet = set_,
                                    .dstBinding = static_cast<std::uint32_t>(slot),
                                    .descriptorCount = 1,
                                    .descriptorType = type_of(slot),
                                    .pImageInfo = image,
                                    .pBufferInfo = buffer};
  vkUpdateDescriptorSets(device_->handle(), 1, &change, 0, nullptr);
}

}  // namespace crowdtide::viewer
