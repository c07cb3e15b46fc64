crowdtide_library(report COLD
  SOURCES accounts.cpp assumptions.cpp barrier_layer.cpp curves.cpp danger_zones.cpp events.cpp figures.cpp findings.cpp
          heat_layers.cpp maps.cpp plan_drawing.cpp report.cpp trial.cpp
  PUBLIC crowdtide::recording
  PRIVATE crowdtide::ensemble crowdtide::page crowdtide::summary)
crowdtide_embed(crowdtide_report report.css maps.js)
