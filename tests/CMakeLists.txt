find_package(Catch2 2 REQUIRED)

add_library(crowdtide_test_main STATIC support/main.cpp)
target_include_directories(crowdtide_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(crowdtide_test_main PUBLIC Catch2::Catch2)
target_compile_options(crowdtide_test_main PRIVATE -O0)

# One Catch2 program, run by CTest under the same name.
function(crowdtide_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE crowdtide_test_main ${ARG_LIBRARIES})
  # Catch2's macros take long to optimise, and the work is done in the libraries.
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name}_test)
endfunction()

add_subdirectory(geometry)
add_subdirectory(scene)
add_subdirectory(navigation)
add_subdirectory(kernels)
add_subdirectory(engine)
add_subdirectory(analysis)
add_subdirectory(recording)
add_subdirectory(study/page)
add_subdirectory(cli)
if(CROWDTIDE_HAS_VIEWER)
  add_subdirectory(viewer)
endif()
