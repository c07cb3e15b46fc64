crowdtide_test(navigation SOURCES navigation_test.cpp planner_test.cpp LIBRARIES crowdtide::navigation fmt::fmt)
