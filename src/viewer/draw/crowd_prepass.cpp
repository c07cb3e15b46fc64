#include "viewer/draw/crowd_prepass.h"

#include <algorithm>
#include <bit>

#include "viewer/draw/floor_map.h"
#include "viewer/draw/palette.h"
#include "viewer/gpu/pipeline.h"

namespace crowdtide::viewer {
namespace {

/// Limit on the per-person history entries (shaders/history.glsl). It keeps their buffer within the 128 MiB
/// that every device supports. With more ids than this, people share entries.
constexpr std::size_t most_history_entries = std::size_t{1} << 19;

std::array<glm::vec4, 8> stops_of(const Palette& palette) {
  std::array<glm::vec4, 8> stops{};
  std::ranges::transform(palette.stops, stops.begin(), [](Colour colour) {
    return glm::vec4(colour >> 16, colour >> 8 & 0xff, colour & 0xff, 0xff) / 255.0f;
  });
  return stops;
}

decltype(PrepassBlock::levels) describe_levels(const Scene& scene, const Cutaway& cutaway) {
  decltype(PrepassBlock::levels) levels{};
  for (int level = 0; level < std::ssize(scene.levels); ++level) {
    levels.at(level) = layer_of(scene, level) | (cutaway.hides(scene, level) ? cut_away_bit : 0U);
  }
  return levels;
}

}  // namespace

CrowdPrepass::CrowdPrepass(Bindings& bindings, const Scene& scene)
    : bindings_(&bindings),
      scene_(&scene),
      density_(bindings),
      block_(bindings.device(), sizeof(PrepassBlock), Residence::host),
      results_(bindings.device(), sizeof(PrepassResults), Residence::host),
      head_count_(bindings.device(), sizeof(std::uint32_t), Residence::device),
      survey_(make_compute_pipeline(bindings, "survey.comp")),
      pose_(make_compute_pipeline(bindings, "pose.comp")) {
  bindings.set(Slot::prepass, block_);
  bindings.set(Slot::results, results_);
  bindings.set(Slot::head_count, head_count_);
}

PrepassResults CrowdPrepass::run_prepass(const Moment& moment, const PrepassQueries& queries) {
  const Device& device = bindings_->device();
  make_room(moment);
  density_.show(moment.density);
  write_prepass_block(moment, queries);
  PrepassResults results;
  results_.write<PrepassResults>({&results, 1});

  if (moment.shared) {
    bindings_->set(Slot::figures, moment.shared->buffer);
    moment.shared->read(device, [&](VkCommandBuffer commands) { record_passes(commands); });
  } else {
    const auto count = static_cast<std::uint32_t>(moment.figures.size());
    uploaded_.write<std::uint32_t>({&count, 1});
    uploaded_.write<Figure>(moment.figures, figures_offset);
    bindings_->set(Slot::figures, uploaded_);
    device.run([&](VkCommandBuffer commands) { record_passes(commands); });
  }
  std::memcpy(&results, results_.mapped, sizeof results);
  return results;
}

void CrowdPrepass::make_room(const Moment& moment) {
  const Device& device = bindings_->device();
  pose_count_ = std::max<std::size_t>(moment.shared ? moment.shared->capacity : moment.figures.size(), 1);
  const std::size_t room = std::bit_ceil(pose_count_);
  if (!moment.shared && uploaded_.size < figure_buffer_bytes(room)) {
    uploaded_ = Buffer(device, figure_buffer_bytes(room), Residence::host);
  }
  if (poses_.size < room * sizeof(Pose)) {
    poses_ = Buffer(device, room * sizeof(Pose), Residence::device);
  }
  bindings_->set(Slot::poses, poses_, pose_count_ * sizeof(Pose));

  const std::size_t needed =
      std::min(std::bit_ceil(moment.id_count), most_history_entries) * history_entry_bytes;
  if (history_.size < needed) {
    history_ = Buffer(device, needed, Residence::device);
    bindings_->set(Slot::history, history_);
    device.run(
        [&](VkCommandBuffer commands) { vkCmdFillBuffer(commands, history_.handle, 0, VK_WHOLE_SIZE, 0); });
  }
}

void CrowdPrepass::write_prepass_block(const Moment& moment, const PrepassQueries& queries) {
  const Palette& palette = palette_of(queries.colouring);
  const Palette& heat = palette_of(Colouring::density);
  const Pick pick = queries.pick.value_or(Pick{});
  const PrepassBlock block{
      .palette = stops_of(palette),
      .heat_palette = stops_of(heat),
      .levels = describe_levels(*scene_, queries.cutaway),
      .sheets = density_.sheets(),
      .pick_origin = pick.ray.origin,
      .pick_reach = static_cast<float>(pick.reach),
      .pick_direction = pick.ray.direction,
      .followed = queries.followed.value_or(-1),
      .pages = density_.pages(),
      .time = static_cast<float>(queries.time),
      .lag = static_cast<float>(std::clamp(moment.time - queries.time, 0.0, moment.max_extrapolation)),
      .colouring = static_cast<std::int32_t>(queries.colouring),
      .scale_top = palette.top,
      .heat_top = heat.top,
      .history_mask = static_cast<std::uint32_t>(history_.size / history_entry_bytes - 1),
      .surround_radius = surround_radius};
  block_.write<PrepassBlock>({&block, 1});
}

void CrowdPrepass::record_passes(VkCommandBuffer commands) const {
  bindings_->bind(commands);
  vkCmdFillBuffer(commands, head_count_.handle, 0, VK_WHOLE_SIZE, 0);
  dispatch(commands, survey_, {groups_for(pose_count_), 1, 1});
  dispatch(commands, pose_, {groups_for(pose_count_), 1, 1});
  // The head count is summed in the device's memory, because atomics on the host's would cross the bus.
  barrier(commands);
  const VkBufferCopy head_count{.dstOffset = offsetof(PrepassResults, present),
                                .size = sizeof(std::uint32_t)};
  vkCmdCopyBuffer(commands, head_count_.handle, results_.handle, 1, &head_count);
}

}  // namespace crowdtide::viewer
