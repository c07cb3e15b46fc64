#include "cpu/executor.h"

namespace crowdtide::kernels {

template void perform_on_cpu<1>(Task task, const World& world, const Workers& workers);

}  // namespace crowdtide::kernels
