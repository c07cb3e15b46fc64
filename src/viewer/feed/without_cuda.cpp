#include <stdexcept>

#include "viewer/feed/cuda_link.h"

namespace crowdtide::viewer {

std::optional<Uuid> cuda_uuid() {
  return std::nullopt;
}

std::unique_ptr<CudaLink> link_to_cuda(const Device& /*device*/, const Simulation& /*simulation*/) {
  throw std::logic_error("this build has no CUDA to share memory with");
}

}  // namespace crowdtide::viewer
