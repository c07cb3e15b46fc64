crowdtide_test(kernels
  SOURCES tables_test.cpp behaviour/headway_test.cpp behaviour/mood_test.cpp behaviour/passing_test.cpp
          contact/contact_test.cpp lanes/maths_test.cpp routing/gate_meter_test.cpp space/wall_search_test.cpp
          steering/flow_context_test.cpp steering/helbing_2000_test.cpp steering/orca_test.cpp
          steering/social_force_test.cpp steering/time_to_collision_test.cpp
  LIBRARIES crowdtide::model glm::glm)

if(CROWDTIDE_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL Debug)
  add_executable(kernel_assertion_test assertion.cpp)
  target_link_libraries(kernel_assertion_test PRIVATE crowdtide::model)
  crowdtide_add_test(kernel_assertion kernel_assertion_test)
endif()
