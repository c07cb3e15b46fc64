crowdtide_library(engine
  SOURCES behaviour.cpp crowd_tables.cpp machine.cpp readings.cpp simulation.cpp site_tables.cpp snapshot.cpp stall_log.cpp
          tally.cpp timetable.cpp
  PUBLIC crowdtide::scene
  PRIVATE crowdtide::kernels crowdtide::navigation fmt::fmt TBB::tbb)
