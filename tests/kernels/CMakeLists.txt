crowdtide_test(kernels
  SOURCES body_test.cpp helbing_2000_test.cpp maths_test.cpp orca_test.cpp social_force_test.cpp tables_test.cpp
          context_test.cpp foresight_test.cpp wall_search_test.cpp
  LIBRARIES crowdtide::model glm::glm)
