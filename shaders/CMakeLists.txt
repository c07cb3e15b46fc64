# Compiles the shaders to SPIR-V, and lists them in shaders.inc for src/viewer/gpu/pipeline.cpp to embed.

set(shaders
  contact.frag contact.vert cull_mark.comp cull_scan.comp cull_scatter.comp disc.frag disc.vert
  figure.frag figure.vert heat.frag outline.frag overlay.frag overlay.vert plan.frag pose.comp site.frag site.vert
  sky.frag sky.vert survey.comp trail.frag trail.vert)

foreach(shader ${shaders})
  set(words ${CMAKE_CURRENT_BINARY_DIR}/${shader}.inc)
  add_custom_command(
    OUTPUT ${words} DEPENDS ${shader} DEPFILE ${words}.d
    COMMAND ${CROWDTIDE_GLSLC} --target-env=vulkan1.2 -O -Werror -mfmt=c -MD -MF ${words}.d -o ${words}
            ${CMAKE_CURRENT_SOURCE_DIR}/${shader})
  list(APPEND compiled ${words})
  string(APPEND table "{\"${shader}\",\n#include \"${shader}.inc\"\n},\n")
endforeach()

file(CONFIGURE OUTPUT shaders.inc CONTENT "${table}")
add_custom_target(crowdtide_shaders DEPENDS ${compiled})
