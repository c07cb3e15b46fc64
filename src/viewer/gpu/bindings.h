#pragma once

#include "viewer/gpu/resources.h"

namespace crowdtide::viewer {

/// The shaders' `binding` numbers. Those without a comment are storage buffers.
enum class Slot : std::uint8_t {
  prepass,  ///< A uniform buffer.
  frame,
  densities,
  shadow_map,  ///< A sampled image.
  glyphs,      ///< A sampled image.
  figures,
  results,
  head_count,
  tile_pages,
  history,
  poses,
  lists,
  draws,
  chunks,
  wall_ranges,
  walls,
};

/// The one descriptor set, which every pipeline shares.
class Bindings {
 public:
  explicit Bindings(const Device& device);

  /// `bytes` is how much of the buffer the shaders see.
  void set(Slot slot, const Buffer& buffer, VkDeviceSize bytes = VK_WHOLE_SIZE);
  void set(Slot slot, const Image& image, VkImageLayout layout, VkSampler sampler = VK_NULL_HANDLE);
  /// For both compute and graphics.
  void bind(VkCommandBuffer commands) const;

  [[nodiscard]] const Device& device() const { return *device_; }
  [[nodiscard]] VkPipelineLayout layout() const { return layout_; }

 private:
  void write(Slot slot, const VkDescriptorBufferInfo* buffer, const VkDescriptorImageInfo* image);

  const Device* device_;
  Owned<VkDescriptorSetLayout> set_layout_;
  Owned<VkPipelineLayout> layout_;
  Owned<VkDescriptorPool> pool_;
  VkDescriptorSet set_ = VK_NULL_HANDLE;
};

}  // namespace crowdtide::viewer
