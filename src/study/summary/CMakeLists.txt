crowdtide_library(summary COLD
  SOURCES summary_json.cpp
  PUBLIC crowdtide::engine nlohmann_json::nlohmann_json)
