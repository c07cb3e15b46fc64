crowdtide_test(validation SOURCES validation_test.cpp LIBRARIES crowdtide::validation fmt::fmt)

# So that no change to the step can spoil the behaviour unseen.
add_test(NAME validate_quick COMMAND crowdtide validate --quick --backend cpu)
