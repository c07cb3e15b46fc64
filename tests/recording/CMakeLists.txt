crowdtide_test(recording
  SOURCES chunk_test.cpp risk_rows_test.cpp run_file_test.cpp worker_test.cpp
  LIBRARIES crowdtide::recording fmt::fmt)
