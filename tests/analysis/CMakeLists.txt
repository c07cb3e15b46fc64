crowdtide_test(analysis
  SOURCES press_test.cpp symmetry_test.cpp
  LIBRARIES crowdtide::analysis)
