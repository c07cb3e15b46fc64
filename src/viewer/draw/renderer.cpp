#include "viewer/draw/renderer.h"

#include <cmath>

namespace crowdtide::viewer {
namespace {

// An afternoon sun in the south-west. Radians.
constexpr double sunlight_bearing = 0.95;
constexpr double sunlight_tilt = 0.72;
/// The widest shadow map, in metres, in which people cast shadows. In a wider one a shadow would cover only a
/// few texels, so density darkens the floor instead.
constexpr double widest_map_with_people = 150.0;

/// Returns the sun's orthographic projection of the sphere around `View::interest`. It moves in whole texels,
/// so that shadows do not shimmer.
glm::dmat4 world_to_shadow(const View& view, int texels) {
  const glm::dvec3 forward = direction_of(sunlight_bearing, sunlight_tilt);
  const glm::dvec3 right = glm::normalize(glm::cross(forward, {0.0, 0.0, 1.0}));
  const double depth = 4.0 * view.interest_radius + 100.0;
  glm::dmat4 matrix = glm::transpose(glm::dmat3(
      right / view.interest_radius, glm::cross(forward, right) / view.interest_radius, -forward / depth));
  const glm::dvec3 centre = glm::dmat3(matrix) * view.interest;
  matrix[3] = {-glm::round(glm::dvec2(centre) * (0.5 * texels)) / (0.5 * texels), 0.5 - centre.z, 1.0};
  return matrix;
}

}  // namespace

Quality Quality::for_window(const Device& device) {
  if (!device.adapter().is_software()) {
    return {};
  }
  return {.antialiased = false,
          .shadow_map_size = 1024,
          .people_cast_shadows = false,
          .fine_pixels = 130.0f,
          .coarse_pixels = 24.0f};
}

Renderer::Renderer(const Device& device, const Scene& scene, const Quality& quality, float overlay_scale)
    : quality_(quality),
      bindings_(device),
      picture_(Canvas::for_pictures(device, quality.antialiased)),
      shadows_(Canvas::for_shadows(device, quality.shadow_map_size)),
      shadow_sampler_(make_sampler(device, true)),
      frame_(device, sizeof(FrameBlock), Residence::host),
      prepass_(bindings_, scene),
      site_(bindings_, picture_, shadows_, scene),
      crowd_(bindings_, picture_, shadows_),
      overlay_(bindings_, picture_, overlay_scale) {
  bindings_.set(Slot::frame, frame_);
  bindings_.set(Slot::shadow_map, shadows_.result(), VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                shadow_sampler_);
  // A plan view draws no shadows, but the shadow map must still be in the right image layout.
  device.run([&](VkCommandBuffer commands) {
    shadows_.begin(commands);
    vkCmdEndRenderPass(commands);
  });
}

PrepassResults Renderer::run_prepass(const Moment& moment, const PrepassQueries& queries) {
  if (barriers_ != moment.barriers) {
    barriers_ = moment.barriers;
    site_.set_barriers(moment.barriers);
  }
  if (barrier_loads_ != moment.barrier_loads) {
    barrier_loads_ = moment.barrier_loads;
    site_.set_loads(stretches_of(barrier_loads_));
  }
  time_ = queries.time;
  shadows_drawn_.reset();
  return prepass_.run_prepass(moment, queries);
}

void Renderer::draw(const View& view, const Look& look, const ImDrawData* overlay) {
  picture_.resize(view.size);
  FrameBlock frame = describe_frame(view, look);
  frame.list_capacity = crowd_.make_room(prepass_.pose_count());
  frame_.write<FrameBlock>({&frame, 1});
  if (overlay != nullptr) {
    overlay_.upload(*overlay);
  }

  draw_calls_ = 0;
  bindings_.device().run([&](VkCommandBuffer commands) {
    bindings_.bind(commands);
    crowd_.cull(commands);
    if (!view.plan && shadows_drawn_ != frame.world_to_shadow) {
      shadows_drawn_ = frame.world_to_shadow;
      shadows_.begin(commands);
      draw_calls_ += site_.draw_shadows(commands);
      draw_calls_ += crowd_.draw_shadows(commands);
      vkCmdEndRenderPass(commands);
    }
    picture_.begin(commands);
    draw_calls_ += crowd_.draw_figures(commands);
    draw_calls_ += site_.draw(commands, view.plan, look.heat_map);
    draw_calls_ += crowd_.draw_translucent(commands, look.trails);
    if (overlay != nullptr) {
      overlay_.draw(commands, *overlay);
    }
    vkCmdEndRenderPass(commands);
  });
}

Pixels Renderer::read_pixels() {
  const glm::ivec2 size = picture_.size();
  const std::size_t bytes = std::size_t{4} * size.x * size.y;
  if (readback_.size < bytes) {
    readback_ = Buffer(bindings_.device(), bytes, Residence::host);
  }
  bindings_.device().run([&](VkCommandBuffer commands) {
    const VkBufferImageCopy all = whole_image(size);
    vkCmdCopyImageToBuffer(commands, picture_.result().handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                           readback_.handle, 1, &all);
  });
  const auto* first = reinterpret_cast<const std::uint8_t*>(readback_.mapped);
  return {size, {first, first + bytes}};
}

FrameBlock Renderer::describe_frame(const View& view, const Look& look) const {
  // From above a figure looks much like a disc, so a mesh is worthwhile only at a larger scale.
  const float coarse_pixels = view.plan ? std::max(quality_.coarse_pixels, 30.0f) : quality_.coarse_pixels;
  return {.world_to_clip = view.world_to_clip,
          .clip_to_world = glm::inverse(view.world_to_clip),
          .world_to_shadow = world_to_shadow(view, quality_.shadow_map_size),
          .eye = view.eye,
          .pixels_per_metre = static_cast<float>(view.pixels_per_metre),
          .sun = -direction_of(sunlight_bearing, sunlight_tilt),
          .haze = view.plan ? 0.0f : static_cast<float>(1.0 / view.visibility),
          .size = view.size,
          .fine_pixels = std::max(quality_.fine_pixels, coarse_pixels),
          .coarse_pixels = coarse_pixels,
          .shadow_texel = static_cast<float>(2.0 * view.interest_radius / quality_.shadow_map_size),
          .people_cast_shadows =
              quality_.people_cast_shadows && !view.plan && view.interest_radius < widest_map_with_people,
          .plan = view.plan,
          .heat_map = look.heat_map,
          .hidden = view.hidden,
          .stride_clock = static_cast<float>(std::fmod(time_, 100.0))};
}

}  // namespace crowdtide::viewer
