crowdtide_library(recording
  SOURCES checkpoint_table.cpp checkpointer.cpp chunk.cpp database.cpp drive.cpp export.cpp format.cpp resume.cpp
          run_reader.cpp run_writer.cpp salvage.cpp worker.cpp
          export/drafts.cpp export/floor_plan.cpp export/jupedsim.cpp export/output_file.cpp export/text.cpp
          store/barrier_map_table.cpp store/checked_file.cpp store/edit_table.cpp store/errand_table.cpp store/file_lock.cpp store/lock_wait.cpp
          store/packing.cpp store/page_checksums.cpp store/people_table.cpp store/risk_tables.cpp
          store/scene_table.cpp store/standard_error.cpp
  PUBLIC crowdtide::engine crowdtide::scene Threads::Threads
  PRIVATE Boost::headers crowdtide::geometry fmt::fmt PkgConfig::zstd SQLite::SQLite3)
target_compile_definitions(crowdtide_recording PRIVATE CROWDTIDE_VERSION="${PROJECT_VERSION}")
