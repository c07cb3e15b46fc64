# Looks for the viewer's packages, and sets CROWDTIDE_HAS_VIEWER. Of Vulkan and GLFW only the headers are
# needed, and the rest is linked statically, so the program starts on a machine that has none of them.

set(CROWDTIDE_HAS_VIEWER OFF)
if(CROWDTIDE_VIEWER)
  find_path(CROWDTIDE_VULKAN_HEADERS vulkan/vulkan_core.h)
  find_path(CROWDTIDE_GLFW_HEADERS GLFW/glfw3.h)
  find_path(CROWDTIDE_IMGUI_HEADERS imgui.h PATH_SUFFIXES imgui)
  find_library(CROWDTIDE_IMGUI NAMES libimgui.a imgui)
  find_library(CROWDTIDE_STB NAMES libstb.a stb)
  find_program(CROWDTIDE_GLSLC glslc)

  set(CROWDTIDE_HAS_VIEWER ON)
  foreach(part VULKAN_HEADERS GLFW_HEADERS IMGUI_HEADERS IMGUI STB GLSLC)
    if(NOT CROWDTIDE_${part})
      message(WARNING "Building without the viewer, for lack of ${part}. See scripts/install-packages.")
      set(CROWDTIDE_HAS_VIEWER OFF)
      break()
    endif()
  endforeach()
endif()
