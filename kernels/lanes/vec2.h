#pragma once

#include "lanes/maths.h"

namespace crowdtide::kernels {

/// A plane vector in each lane.
template <int N>
struct Vec2 {
  Real<N> x;
  Real<N> y;

  static CROWDTIDE_INLINE Vec2 zero() { return {0.0f, 0.0f}; }

  friend CROWDTIDE_INLINE Vec2 operator-(Vec2 a) { return {-a.x, -a.y}; }
  friend CROWDTIDE_INLINE Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
  friend CROWDTIDE_INLINE Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
  friend CROWDTIDE_INLINE Vec2 operator*(Vec2 a, Real<N> scale) { return {a.x * scale, a.y * scale}; }
  CROWDTIDE_INLINE void operator+=(Vec2 other) { *this = *this + other; }

  friend CROWDTIDE_INLINE Vec2 select(Mask<N> mask, Vec2 a, Vec2 b) {
    return {select(mask, a.x, b.x), select(mask, a.y, b.y)};
  }
  friend CROWDTIDE_INLINE Real<N> dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
  /// Positive when `b` points to the left of `a`.
  friend CROWDTIDE_INLINE Real<N> cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
  /// Turned a quarter to the left.
  friend CROWDTIDE_INLINE Vec2 perp(Vec2 a) { return {-a.y, a.x}; }
  friend CROWDTIDE_INLINE Real<N> length_squared(Vec2 a) { return dot(a, a); }
  friend CROWDTIDE_INLINE Real<N> length(Vec2 a) { return sqrt(dot(a, a)); }

  /// Zero stays zero.
  friend CROWDTIDE_INLINE Vec2 unit(Vec2 a) { return a * (1.0f / max(length(a), tiny)); }
  friend CROWDTIDE_INLINE Vec2 limit_length(Vec2 a, Real<N> limit) {
    return a * min(limit / max(length(a), tiny), 1.0f);
  }
  /// The vector with the components `local` along and to the left of `axis`.
  friend CROWDTIDE_INLINE Vec2 in_frame(Vec2 axis, Vec2 local) {
    return axis * local.x + perp(axis) * local.y;
  }

 private:
  /// Keeps a division by a length finite, and is far below any length that matters.
  static constexpr float tiny = 1e-12f;
};

}  // namespace crowdtide::kernels
