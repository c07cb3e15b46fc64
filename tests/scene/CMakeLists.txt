crowdtide_test(scene
  SOURCES
    distribution_test.cpp faults_test.cpp files_test.cpp levels_test.cpp load_test.cpp population_test.cpp
    routes_test.cpp seats_test.cpp sheets_test.cpp
  LIBRARIES crowdtide::scene fmt::fmt)
target_compile_definitions(scene_test PRIVATE CROWDTIDE_STADIUM="${PROJECT_SOURCE_DIR}/scenes/stadium.toml")
