crowdtide_test(ensemble SOURCES ranking_test.cpp LIBRARIES crowdtide::ensemble)
