crowdtide_test(page
  SOURCES page_test.cpp
  LIBRARIES crowdtide::page)
