find_package(Catch2 2 REQUIRED)

add_library(crowdtide_test_main STATIC support/main.cpp)
target_include_directories(crowdtide_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(crowdtide_test_main PUBLIC Catch2::Catch2)
target_compile_options(crowdtide_test_main PRIVATE -O0)

crowdtide_precompile(crowdtide_test_headers <catch2/catch.hpp> <random>)
target_compile_options(crowdtide_test_headers PRIVATE -O0)
set_target_properties(crowdtide_test_headers PROPERTIES POSITION_INDEPENDENT_CODE OFF)

# One Catch2 program, run by CTest under the same name.
function(crowdtide_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE crowdtide_test_main fmt::fmt ${ARG_LIBRARIES})
  # Catch2's macros take long to optimise, and the work is done in the libraries.
  target_compile_options(${name}_test PRIVATE -O0)
  # Compiled as the precompiled headers are.
  set_target_properties(${name}_test PROPERTIES POSITION_INDEPENDENT_CODE OFF UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 7)
  target_precompile_headers(${name}_test REUSE_FROM crowdtide_test_headers)
  add_test(NAME ${name} COMMAND ${name}_test)
endfunction()

add_subdirectory(geometry)
add_subdirectory(scene)
add_subdirectory(navigation)
add_subdirectory(kernels)
add_subdirectory(engine)
add_subdirectory(analysis)
add_subdirectory(recording)
add_subdirectory(study/ensemble)
add_subdirectory(study/page)
add_subdirectory(study/validation)
add_subdirectory(cli)
if(CROWDTIDE_HAS_VIEWER)
  add_subdirectory(viewer)
endif()
