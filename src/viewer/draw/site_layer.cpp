#include "viewer/draw/site_layer.h"

namespace crowdtide::viewer {

SiteLayer::SiteLayer(const Bindings& bindings, const Canvas& picture, const Canvas& shadows,
                     const Scene& scene)
    : device_(&bindings.device()), scene_(&scene), structure_(to_model(build_structure(scene))) {
  const Stream vertices{sizeof(SiteVertex),
                        {{VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(SiteVertex, place)},
                         {VK_FORMAT_R32G32B32_SFLOAT, offsetof(SiteVertex, normal)},
                         {VK_FORMAT_R8G8B8A8_UNORM, offsetof(SiteVertex, paint)},
                         {VK_FORMAT_R16G16_UINT, offsetof(SiteVertex, finish)}}};
  shadow_ = make_pipeline(bindings, shadows, {"site.vert", {}, {vertices}});
  lit_ = make_pipeline(bindings, picture, {"site.vert", "site.frag", {vertices}});
  flat_ = make_pipeline(bindings, picture, {"site.vert", "plan.frag", {vertices}});
  heat_ = make_pipeline(bindings, picture,
                        {.vertex_shader = "site.vert",
                         .fragment_shader = "heat.frag",
                         .streams = {vertices},
                         .depth = Depth::test,
                         .blends = true});
  outline_ = make_pipeline(bindings, picture,
                           {.vertex_shader = "site.vert",
                            .fragment_shader = "outline.frag",
                            .streams = {vertices},
                            .topology = VK_PRIMITIVE_TOPOLOGY_LINE_LIST,
                            .depth = Depth::test,
                            .blends = true});
  sky_ = make_pipeline(bindings, picture,
                       {.vertex_shader = "sky.vert", .fragment_shader = "sky.frag", .depth = Depth::test});
}

void SiteLayer::set_barriers(const Barriers& barriers) {
  fixtures_ = to_model(build_fixtures(*scene_, barriers));
}

void SiteLayer::set_loads(std::span<const LoadedStretch> stretches) {
  const SiteMesh mesh = build_loads(*scene_, stretches);
  loads_ = mesh.triangles.empty() ? Buffer() : upload(*device_, mesh.triangles);
}

int SiteLayer::draw_shadows(VkCommandBuffer commands) const {
  return draw_both_models(commands, shadow_, &Model::triangles);
}

int SiteLayer::draw(VkCommandBuffer commands, bool plan, bool heat_map) const {
  int calls = draw_both_models(commands, plan ? flat_ : lit_, &Model::triangles);
  if (loads_.size > 0) {
    // They are not lit, so that their colours are those of the legend.
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, flat_);
    draw_vertices(commands, loads_);
    ++calls;
  }
  if (!plan) {
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, sky_);
    vkCmdDraw(commands, 3, 1, 0, 0);
    ++calls;
  } else if (heat_map) {
    calls += draw_both_models(commands, heat_, &Model::triangles);
  }
  return calls + draw_both_models(commands, outline_, &Model::lines);
}

SiteLayer::Model SiteLayer::to_model(const SiteMesh& mesh) const {
  return {upload(*device_, mesh.triangles), upload(*device_, mesh.lines)};
}

int SiteLayer::draw_both_models(VkCommandBuffer commands, VkPipeline pipeline,
                                Buffer Model::* vertices) const {
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
  int calls = 0;
  for (const Buffer* buffer : {&(fixtures_.*vertices), &(structure_.*vertices)}) {
    draw_vertices(commands, *buffer);
    ++calls;
  }
  return calls;
}

void SiteLayer::draw_vertices(VkCommandBuffer commands, const Buffer& vertices) {
  const VkDeviceSize start = 0;
  vkCmdBindVertexBuffers(commands, 0, 1, vertices.handle.address(), &start);
  vkCmdDraw(commands, vertices.size / sizeof(SiteVertex), 1, 0, 0);
}

}  // namespace crowdtide::viewer
