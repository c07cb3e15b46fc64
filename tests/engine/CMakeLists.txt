crowdtide_test(engine
  SOURCES accounts_test.cpp changes_test.cpp determinism_test.cpp gates_test.cpp levels_test.cpp
          passing_test.cpp placement_test.cpp queueing_test.cpp routing_test.cpp urgency_test.cpp waiting_test.cpp stages_test.cpp walls_test.cpp
          openings_test.cpp risk_test.cpp workers_test.cpp
          checkpoint_test.cpp groups_test.cpp policies_test.cpp properties_test.cpp
          barrier_load_test.cpp density_grid_test.cpp
  LIBRARIES crowdtide::engine crowdtide::kernels crowdtide::navigation fmt::fmt)

if(CROWDTIDE_ONE_LANE)
  # Under the sanitizers all of these tests take many minutes. These few reach the stages and the policies.
  string(JOIN "," chosen [accounts] [adaptive] [changes] [checkpoint] [groups] [hard_discs] [neighbours] [properties]
         [risk] [routes] [spatial_hash] [torus] [urgency] [workers] "each policy gets 20 people*")
  crowdtide_add_test(engine_one_lane engine_test ${chosen})
  set_tests_properties(engine_one_lane PROPERTIES ENVIRONMENT CROWDTIDE_CASES=1-10)
endif()
