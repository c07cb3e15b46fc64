if(NOT CROWDTIDE_HAS_VIEWER)
  crowdtide_library(viewer SOURCES without_viewer.cpp PUBLIC crowdtide::recording)
  return()
endif()

add_subdirectory(${PROJECT_SOURCE_DIR}/shaders shaders)

crowdtide_library(viewer
  SOURCES gpu/adapter.cpp gpu/bindings.cpp gpu/canvas.cpp gpu/device.cpp gpu/instance.cpp gpu/library.cpp
          gpu/pipeline.cpp gpu/resources.cpp gpu/vulkan_api.cpp
          feed/live_source.cpp feed/playback.cpp feed/replay_source.cpp feed/shared_snapshot.cpp feed/sharing.cpp
          feed/source.cpp draw/density_buffers.cpp
          draw/crowd_layer.cpp mesh/figure_mesh.cpp mesh/fixture_mesh.cpp draw/floor_map.cpp mesh/mesh_builder.cpp
          draw/overlay_layer.cpp mesh/patches.cpp draw/renderer.cpp mesh/rim.cpp
          draw/site_layer.cpp mesh/site_mesh.cpp draw/crowd_prepass.cpp mesh/triangles.cpp draw/view.cpp
          hud/captions.cpp hud/labels.cpp hud/plans.cpp hud/theme.cpp
          film/panorama.cpp film/render.cpp film/spherical.cpp film/video.cpp
          window/controls.cpp window/floor_pick.cpp window/panel.cpp window/swapchain.cpp window/timeline.cpp
          window/view.cpp window/window.cpp
          camera.cpp frame_times.cpp graphics.cpp presenter.cpp surround_log.cpp
  PUBLIC crowdtide::recording
  PRIVATE crowdtide::geometry fmt::fmt PkgConfig::geos ${CROWDTIDE_IMGUI} ${CROWDTIDE_STB} ${CMAKE_DL_LIBS})
add_dependencies(crowdtide_viewer crowdtide_shaders)
target_include_directories(crowdtide_viewer SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/shaders
                           ${CROWDTIDE_IMGUI_HEADERS} ${CROWDTIDE_GLFW_HEADERS} PUBLIC ${CROWDTIDE_VULKAN_HEADERS})
# Vulkan's structures are made to be filled in part, with zeros for the rest.
target_compile_options(crowdtide_viewer PUBLIC -Wno-missing-field-initializers)
set_source_files_properties(hud/theme.cpp PROPERTIES COMPILE_DEFINITIONS CROWDTIDE_FONT="${CROWDTIDE_FONT}")

if(CROWDTIDE_HAS_CUDA)
  # The runtime itself comes with the kernels.
  target_sources(crowdtide_viewer PRIVATE feed/cuda_link.cpp)
  target_include_directories(crowdtide_viewer SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
else()
  target_sources(crowdtide_viewer PRIVATE feed/without_cuda.cpp)
endif()
