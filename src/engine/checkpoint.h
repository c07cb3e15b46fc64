#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/results.h"

namespace crowdtide {

/// All that a simulation has come to which its scene does not tell. It is the same for every back end.
struct Checkpoint {
  /// Records, as they lie in memory.
  struct Part {
    std::size_t width = 1;  ///< Bytes of a record.
    std::vector<std::byte> bytes;
  };

  std::int64_t step = 0;
  std::map<std::string, Part, std::less<>> parts;
  // Not among the parts, because they grow with time and a run file has them already.
  std::vector<Sample> samples;
  std::vector<Edit> edits;
};

/// A checkpoint is of another scene, or was made by a program that keeps other state.
class UnfitCheckpoint : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace crowdtide
