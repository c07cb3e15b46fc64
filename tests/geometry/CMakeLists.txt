crowdtide_test(geometry
  SOURCES operations_test.cpp queries_test.cpp sectors_test.cpp wkt_test.cpp
  LIBRARIES crowdtide::geometry)
