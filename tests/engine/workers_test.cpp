#include "cpu/workers.h"

#include <algorithm>
#include <catch2/catch.hpp>
#include <vector>

namespace crowdtide::kernels {
namespace {

TEST_CASE("the bins' starts are the sums of the counts before them", "[workers]") {
  const int threads = GENERATE(1, 2, 5);
  const int size = GENERATE(1, 3, 4, 9, 65'537, 200'003);
  std::vector<std::int32_t> counts(size);
  std::vector<std::int32_t> expected(size + 1, -1);
  for (int bin = 0, total = 0; bin < size; total += counts[bin++]) {
    counts[bin] = (bin * 7 + 3) % 11;
    expected[bin] = total;
  }
  std::vector<std::int32_t> starts(size + 1, -1);
  Workers(threads).sum(counts.data(), starts.data(), size);
  CAPTURE(threads, size);
  CHECK(std::ranges::equal(starts, expected));
}

}  // namespace
}  // namespace crowdtide::kernels
