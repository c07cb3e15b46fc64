cmake_minimum_required(VERSION 3.22)
project(crowdtide VERSION 0.1.0 LANGUAGES CXX)

option(CROWDTIDE_CUDA "Build the CUDA back end when nvcc is found" ON)
option(CROWDTIDE_TESTS "Build the tests" ON)
option(CROWDTIDE_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(kernels)
add_subdirectory(src/geometry)
add_subdirectory(src/scene)
add_subdirectory(src/navigation)
add_subdirectory(src/engine)
add_subdirectory(src/analysis)
add_subdirectory(src/recording)
add_subdirectory(src/cli)

if(CROWDTIDE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
