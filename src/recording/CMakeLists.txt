crowdtide_library(recording
  SOURCES chunk.cpp database.cpp drive.cpp edit_table.cpp export.cpp export_jupedsim.cpp export_text.cpp
          format.cpp output_file.cpp packing.cpp plan.cpp run_reader.cpp run_writer.cpp worker.cpp
          errand_table.cpp risk_rows.cpp
          checkpoint_table.cpp checkpointer.cpp file_lock.cpp resume.cpp salvage.cpp scene_table.cpp
  PUBLIC crowdtide::engine crowdtide::scene Threads::Threads
  PRIVATE crowdtide::geometry fmt::fmt PkgConfig::zstd SQLite::SQLite3)
target_compile_definitions(crowdtide_recording PRIVATE CROWDTIDE_VERSION="${PROJECT_VERSION}")
