#pragma once

#include <cstddef>
#include <memory>

namespace crowdtide::kernels {

/// Memory for the step's tables, which costs nothing until it is touched. Throws `std::bad_alloc`.
std::shared_ptr<void> allocate_zeros(std::size_t bytes);

}  // namespace crowdtide::kernels
