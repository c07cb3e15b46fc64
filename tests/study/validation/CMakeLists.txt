crowdtide_test(validation SOURCES validation_test.cpp LIBRARIES crowdtide::validation fmt::fmt)
