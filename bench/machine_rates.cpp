// Measures how fast one core computes and moves memory, for the floor in stages.py.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <vector>

namespace {

#ifdef __AVX512F__
constexpr int lanes = 16;
#elif defined(__AVX2__)
constexpr int lanes = 8;
#else
constexpr int lanes = 4;
#endif
using Reals = float __attribute__((vector_size(lanes * sizeof(float))));

/// The best of several tries, for each second.
template <class Work>
double rate(double amount, Work work) {
  double best = 0.0;
  for (int turn = 0; turn < 9; ++turn) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::max(best,
                    amount / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

/// Products in single lanes. The step fuses no additions with them, so that all back ends round alike.
double operations_per_second() {
  constexpr int rounds = 10'000'000;
  constexpr int chains = 12;
  const volatile float one = 1.0f;
  const float factor = one;
  return rate(double{rounds} * chains * lanes, [&] {
    std::array<Reals, chains> values{};
    for (Reals& value : values) {
      value += one;
    }
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (Reals& value : values) {
        value *= factor;
      }
    }
    __asm__ volatile("" : : "m"(values));
  });
}

/// Read or written, in arrays about as large as the tables of 70,000 people.
double bytes_per_second() {
  constexpr std::size_t count = (16U << 20U) / sizeof(Reals);
  const std::vector<Reals> from(count);
  std::vector<Reals> to(count);
  return rate(2.0 * count * sizeof(Reals), [&] {
    std::ranges::transform(from, to.begin(), [](Reals value) { return value + 1.0f; });
    __asm__ volatile("" : : "r"(to.data()) : "memory");
  });
}

}  // namespace

int main() {
  fmt::print(R"({{"operations_per_second": {}, "bytes_per_second": {}}})"
             "\n",
             operations_per_second(), bytes_per_second());
}
