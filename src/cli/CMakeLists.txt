crowdtide_library(cli COLD
  SOURCES bench_command.cpp check_command.cpp compare_command.cpp doctor_command.cpp export_command.cpp
          import_command.cpp measure_command.cpp render_command.cpp report_command.cpp resume_command.cpp
          run_command.cpp salvage_command.cpp score_command.cpp symmetry_command.cpp tune_command.cpp validate_command.cpp view_command.cpp
          arguments.cpp bench_fields.cpp clearances.cpp command.cpp comparison.cpp hardware.cpp help.cpp
          interruption.cpp main.cpp mode_table.cpp output.cpp picture_arguments.cpp press_report.cpp
          progress_bar.cpp risk_summary.cpp scene_arguments.cpp site_listing.cpp units.cpp
  PRIVATE crowdtide::analysis crowdtide::engine crowdtide::ensemble crowdtide::experiments crowdtide::geometry
          crowdtide::import crowdtide::recording crowdtide::report crowdtide::scene crowdtide::summary
          crowdtide::tuning crowdtide::validation crowdtide::viewer cxxopts::cxxopts nlohmann_json::nlohmann_json)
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
