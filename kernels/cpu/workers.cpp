#include "cpu/workers.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_scan.h>

#include <algorithm>
#include <functional>

namespace crowdtide::kernels {

void Workers::run(const World& world, Loop loop, std::int32_t count, std::int32_t grain) const {
  const std::int32_t chunks = (count + grain - 1) / grain;
  if (threads_ == 1 || chunks < 2) {
    loop(world, 0, count);
    return;
  }
  tbb::parallel_for(tbb::blocked_range<std::int32_t>(0, chunks),
                    [&](const tbb::blocked_range<std::int32_t>& range) {
                      loop(world, range.begin() * grain, std::min(range.end() * grain, count));
                    });
}

void Workers::sum(const std::int32_t* counts, std::int32_t* starts, std::int32_t size) const {
  using Range = tbb::blocked_range<std::int32_t>;
  const auto add_up = [&](const Range& range, std::int32_t total, bool is_final) {
    const std::int32_t end = range.end();
    for (std::int32_t index = range.begin(); index < end; ++index) {
      if (is_final) {
        starts[index] = total;
      }
      total += counts[index];
    }
    return total;
  };
  constexpr std::int32_t grain = 1 << 15;
  if (threads_ == 1 || size <= grain) {
    add_up(Range(0, size), 0, true);
  } else {
    tbb::parallel_scan(Range(0, size, grain), 0, add_up, std::plus<>());
  }
}

}  // namespace crowdtide::kernels
