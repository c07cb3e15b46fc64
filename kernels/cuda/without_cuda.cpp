#include <stdexcept>

#include "cuda/cuda_backend.h"

namespace crowdtide::kernels {

CudaDevice find_cuda_device() {
  CudaDevice device;
  device.problem = "this program was built without nvcc";
  return device;
}

std::unique_ptr<Backend> make_cuda_backend() {
  throw std::logic_error(find_cuda_device().problem);
}

}  // namespace crowdtide::kernels
