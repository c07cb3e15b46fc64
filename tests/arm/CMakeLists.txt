# For scripts/test-arm, which builds replay.cpp itself.
add_executable(arm-record record.cpp)
target_link_libraries(arm-record PRIVATE crowdtide::engine crowdtide::kernels crowdtide::navigation)
target_include_directories(arm-record PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_options(arm-record PRIVATE -O0)
