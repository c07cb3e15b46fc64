crowdtide_test(scene
  SOURCES faults_test.cpp files_test.cpp load_test.cpp population_test.cpp
  LIBRARIES crowdtide::scene fmt::fmt)
