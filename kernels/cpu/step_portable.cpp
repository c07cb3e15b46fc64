#include "cpu/executor.h"
#include "lanes/isa_vector.h"

namespace crowdtide::kernels {

template void perform_on_cpu<4>(Task task, const World& world, const Workers& workers);

}  // namespace crowdtide::kernels
