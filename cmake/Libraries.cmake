# How the project's libraries are declared.

# A target that only precompiles `ARGN`, for other targets to reuse.
function(crowdtide_precompile name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PUBLIC fmt::fmt glm::glm)
  target_precompile_headers(${name} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/precompiled.h ${ARGN})
endfunction()

crowdtide_precompile(crowdtide_headers)

# A static library of host code, whose headers are included as "folder/name.h". Its sources are compiled several
# at a time, which halves a full build, so their private names must differ. A COLD one is on no path that takes
# time, and is optimised less.
function(crowdtide_library name)
  cmake_parse_arguments(ARG "COLD" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  add_library(crowdtide_${name} STATIC ${ARG_SOURCES})
  add_library(crowdtide::${name} ALIAS crowdtide_${name})
  target_include_directories(crowdtide_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
  target_link_libraries(crowdtide_${name} PUBLIC ${ARG_PUBLIC} PRIVATE fmt::fmt ${ARG_PRIVATE})
  target_precompile_headers(crowdtide_${name} REUSE_FROM crowdtide_headers)
  set_target_properties(crowdtide_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
  if(ARG_COLD)
    target_compile_options(crowdtide_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()

# Lets the sources of `target` include each text file NAME as "NAME.inc", which is one string literal.
function(crowdtide_embed target)
  foreach(name ${ARGN})
    file(READ ${name} text)
    file(CONFIGURE OUTPUT ${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${name})
  endforeach()
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()
