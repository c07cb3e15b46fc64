crowdtide_library(cli
  SOURCES arguments.cpp bench_command.cpp bench_fields.cpp check_command.cpp command.cpp doctor_command.cpp
          clearances.cpp export_command.cpp hardware.cpp help.cpp main.cpp measure_command.cpp mode_table.cpp output.cpp
          picture_arguments.cpp press_report.cpp progress_bar.cpp render_command.cpp run_command.cpp
          scene_arguments.cpp site_listing.cpp symmetry_command.cpp units.cpp view_command.cpp
          validate_command.cpp
          report_command.cpp risk_summary.cpp
          compare_command.cpp comparison.cpp interruption.cpp resume_command.cpp
  PRIVATE crowdtide::analysis crowdtide::engine crowdtide::geometry crowdtide::recording crowdtide::scene
          crowdtide::ensemble crowdtide::experiments crowdtide::report crowdtide::validation crowdtide::viewer
          cxxopts::cxxopts fmt::fmt nlohmann_json::nlohmann_json)
target_sources(crowdtide_cli PRIVATE import_command.cpp)
target_link_libraries(crowdtide_cli PRIVATE crowdtide::import)
target_compile_definitions(crowdtide_cli PRIVATE CROWDTIDE_VERSION="${PROJECT_VERSION}")
set_source_files_properties(scene_arguments.cpp PROPERTIES
  COMPILE_DEFINITIONS CROWDTIDE_SCENES="${PROJECT_SOURCE_DIR}/scenes")

# The program `name` in `folder`, with the `static` or `shared` CUDA runtime.
function(crowdtide_program name folder cuda_runtime)
  add_executable(${name} $<TARGET_OBJECTS:crowdtide_cli>)
  set_target_properties(${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${folder} LINKER_LANGUAGE CXX CROWDTIDE_CUDA_RUNTIME ${cuda_runtime})
  target_link_libraries(${name} PRIVATE crowdtide::cli)
endfunction()

crowdtide_program(crowdtide ${PROJECT_BINARY_DIR} static)
