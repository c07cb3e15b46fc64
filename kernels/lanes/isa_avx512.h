#pragma once

#include <immintrin.h>

#include "lanes/isa_vector.h"

namespace crowdtide::kernels {

// NOLINTBEGIN(portability-simd-intrinsics)

/// Sixteen lanes, whose truth values are the bits of a mask register.
template <>
struct Isa<16> : VectorIsa<16> {
  using Flags = __mmask16;

  static CROWDTIDE_INLINE Ints iota() { return Ints{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}; }
  static CROWDTIDE_INLINE unsigned set_lanes(Flags flags) { return flags; }
  static CROWDTIDE_INLINE Flags invert(Flags flags) { return _knot_mask16(flags); }
  static CROWDTIDE_INLINE Flags both(Flags a, Flags b) { return _kand_mask16(a, b); }
  static CROWDTIDE_INLINE Flags either(Flags a, Flags b) { return _kor_mask16(a, b); }

  static CROWDTIDE_INLINE Flags less(Reals a, Reals b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
  static CROWDTIDE_INLINE Flags at_most(Reals a, Reals b) { return _mm512_cmp_ps_mask(a, b, _CMP_LE_OQ); }
  static CROWDTIDE_INLINE Flags equal(Reals a, Reals b) { return _mm512_cmp_ps_mask(a, b, _CMP_EQ_OQ); }
  static CROWDTIDE_INLINE Flags less(Ints a, Ints b) { return _mm512_cmplt_epi32_mask(raw(a), raw(b)); }
  static CROWDTIDE_INLINE Flags at_most(Ints a, Ints b) { return _mm512_cmple_epi32_mask(raw(a), raw(b)); }
  static CROWDTIDE_INLINE Flags equal(Ints a, Ints b) { return _mm512_cmpeq_epi32_mask(raw(a), raw(b)); }

  static CROWDTIDE_INLINE Reals select(Flags flags, Reals a, Reals b) {
    return _mm512_mask_blend_ps(flags, b, a);
  }
  static CROWDTIDE_INLINE Ints select(Flags flags, Ints a, Ints b) {
    return ints(_mm512_mask_blend_epi32(flags, raw(b), raw(a)));
  }
  static CROWDTIDE_INLINE Reals min(Reals a, Reals b) { return _mm512_min_ps(a, b); }
  static CROWDTIDE_INLINE Reals max(Reals a, Reals b) { return _mm512_max_ps(a, b); }
  static CROWDTIDE_INLINE Ints min(Ints a, Ints b) { return ints(_mm512_min_epi32(raw(a), raw(b))); }
  static CROWDTIDE_INLINE Ints max(Ints a, Ints b) { return ints(_mm512_max_epi32(raw(a), raw(b))); }
  static CROWDTIDE_INLINE Reals sqrt(Reals value) { return _mm512_sqrt_ps(value); }

  static CROWDTIDE_INLINE Ints gather(const std::int32_t* table, Ints index) {
    return ints(_mm512_i32gather_epi32(raw(index), table, 4));
  }
  static CROWDTIDE_INLINE Words gather_words(const void* table, Ints index) {
    const auto* records = static_cast<const __m128i*>(table);
    const Indices at(index);
    return transpose({row(records, at, 0), row(records, at, 1), row(records, at, 2), row(records, at, 3)});
  }
  static CROWDTIDE_INLINE void scatter_words(void* table, Ints index, Words words, Flags flags) {
    auto* records = static_cast<__m128i*>(table);
    const Indices at(index);
    const Words rows = transpose(words);
    __m128i quarters[4][4];
    std::memcpy(quarters, &rows, sizeof quarters);
    CROWDTIDE_UNROLL
    for (int lane = 0; lane < 16; ++lane) {
      if (((flags >> lane) & 1U) != 0) {
        _mm_storeu_si128(records + at[lane], quarters[lane % 4][lane / 4]);
      }
    }
  }

 private:
  static CROWDTIDE_INLINE Ints ints(__m512i value) { return __builtin_bit_cast(Ints, value); }
  static CROWDTIDE_INLINE __m512i raw(Ints value) { return __builtin_bit_cast(__m512i, value); }

  /// The records of every fourth lane from `first`. A masked broadcast from memory needs no shuffle unit.
  static CROWDTIDE_INLINE Ints row(const __m128i* records, const Indices& at, int first) {
    __m512i four = _mm512_broadcast_i32x4(_mm_loadu_si128(records + at[first]));
    four = _mm512_mask_broadcast_i32x4(four, 0x00f0, _mm_loadu_si128(records + at[first + 4]));
    four = _mm512_mask_broadcast_i32x4(four, 0x0f00, _mm_loadu_si128(records + at[first + 8]));
    return ints(_mm512_mask_broadcast_i32x4(four, 0xf000, _mm_loadu_si128(records + at[first + 12])));
  }

  /// Transposes each quarter on its own.
  static CROWDTIDE_INLINE Words transpose(Words in) {
    const __m512i low_ab = _mm512_unpacklo_epi32(raw(in.a), raw(in.b));
    const __m512i high_ab = _mm512_unpackhi_epi32(raw(in.a), raw(in.b));
    const __m512i low_cd = _mm512_unpacklo_epi32(raw(in.c), raw(in.d));
    const __m512i high_cd = _mm512_unpackhi_epi32(raw(in.c), raw(in.d));
    return {ints(_mm512_unpacklo_epi64(low_ab, low_cd)), ints(_mm512_unpackhi_epi64(low_ab, low_cd)),
            ints(_mm512_unpacklo_epi64(high_ab, high_cd)), ints(_mm512_unpackhi_epi64(high_ab, high_cd))};
  }
};

// NOLINTEND(portability-simd-intrinsics)

}  // namespace crowdtide::kernels
