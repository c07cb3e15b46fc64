crowdtide_library(page COLD
  SOURCES chart.cpp html.cpp ticks.cpp
  PUBLIC crowdtide::geometry fmt::fmt)

# Lets the sources of `target` include each text file NAME as "NAME.inc", which is one string literal.
function(crowdtide_embed target)
  foreach(name ${ARGN})
    file(READ ${name} text)
    file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name})
  endforeach()
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

crowdtide_embed(crowdtide_page page.css)
