#include "cpu/executor.h"
#include "lanes/isa_avx512.h"

namespace crowdtide::kernels {

template void perform_on_cpu<16>(Task task, const World& world, const Workers& workers);

}  // namespace crowdtide::kernels
