crowdtide_test(viewer
  SOURCES playback_test.cpp renderer_test.cpp
  LIBRARIES crowdtide::viewer fmt::fmt)
set_tests_properties(viewer PROPERTIES ENVIRONMENT CROWDTIDE_VALIDATE=1)

# These borrow the command line tests' driver.
foreach(topic render window)
  add_test(NAME viewer_${topic}
           COMMAND ${CROWDTIDE_PYTHON} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py)
  set_tests_properties(viewer_${topic} PROPERTIES ENVIRONMENT
    "CROWDTIDE_VALIDATE=1;CROWDTIDE_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endforeach()
