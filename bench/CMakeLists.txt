add_executable(planning-bench planning.cpp)
target_link_libraries(planning-bench PRIVATE crowdtide::navigation fmt::fmt)
target_include_directories(planning-bench PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(planning-bench PRIVATE CROWDTIDE_SCENES="${PROJECT_SOURCE_DIR}/scenes")
