#pragma once

#include "lanes/pack.h"

namespace crowdtide::kernels {

/// The lanes that work on one job together, in fast memory that they share: a block of threads on CUDA, and
/// one thread's `N` lanes on the CPU.
template <int N>
class Team {
 public:
  CROWDTIDE_INLINE Team(float* memory, int member, int members)
      : memory_(memory), member_(member), members_(members) {}

  /// Calls `work(index)` for the indices from `first` to `end`, `N` at a time. All calls end before it
  /// returns.
  template <class Work>
  CROWDTIDE_INLINE void share(int first, int end, Work work) const {
    for (int index = first + member_ * N; index < end; index += members_ * N) {
      work(index);
    }
#ifdef __CUDA_ARCH__
    __syncthreads();
#endif
  }

  /// `N` words in a row.
  template <class T = float>
  [[nodiscard]] CROWDTIDE_INLINE Pack<T, N> read(int index) const {
    Real<N> words;
#ifdef __CUDA_ARCH__
    words.value = memory_[index];
#else
    std::memcpy(&words, memory_ + index, sizeof words);
#endif
    return reinterpret<T>(words);
  }

  template <class T>
  CROWDTIDE_INLINE void write(int index, Pack<T, N> pack) const {
    const Real<N> words = reinterpret<float>(pack);
#ifdef __CUDA_ARCH__
    memory_[index] = words.value;
#else
    std::memcpy(memory_ + index, &words, sizeof words);
#endif
  }

 private:
  float* memory_;
  int member_, members_;
};

}  // namespace crowdtide::kernels
