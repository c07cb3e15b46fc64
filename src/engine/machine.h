#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace crowdtide {

struct EngineOptions;

struct Gpu {
  std::string name;
  int compute_capability = 0;  ///< 75 for sm_75.
  std::size_t memory_bytes = 0;
};

/// What this build can use on this machine.
struct Machine {
  int threads = 1;
  std::vector<int> vector_widths;  ///< Ascending: 1, 4, with AVX2 8, and with AVX-512 16.
  bool built_with_cuda = false;
  std::optional<Gpu> gpu;
  std::string why_no_gpu;  ///< Empty when there is one.
};

Machine inspect_machine();

/// "cuda" or "cpu". Throws InputError when the options ask for something that this machine lacks.
std::string chosen_backend_name(const EngineOptions& options);

}  // namespace crowdtide
