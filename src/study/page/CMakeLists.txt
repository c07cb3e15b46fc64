crowdtide_library(page COLD
  SOURCES chart.cpp html.cpp ticks.cpp
  PUBLIC crowdtide::geometry fmt::fmt)

crowdtide_embed(crowdtide_page page.css)
