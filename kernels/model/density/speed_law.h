#pragma once

#include "lanes/maths.h"

// The speed-density relations (fundamental diagrams) that the density filter can use.

namespace crowdtide::kernels {

/// How the speed falls from the free speed s as the density rises. In DenseSense a stride fits up to the
/// speed U = (stride_density / density)².
enum class SpeedLaw : std::uint8_t {
  capacity,  ///< (s^-3 + (capacity / density)^-3)^(-1/3): the flow levels off.
  soft_cap,  ///< (s^-1.5 + U^-1.5)^(-1/1.5), which is close to Weidmann's curve.
  hard_cap,  ///< min(s, U), as in the paper.
  fitted,    ///< Like `capacity`, but in a jam the flow changes to `jam_flow`.
};

struct SpeedParams {
  SpeedLaw law = SpeedLaw::capacity;
  /// alpha / (w (1 + beta)): the density, in persons/m², at which the stride that fits gives 1 m/s.
  float stride_density = 1.72f;
  float capacity = 1.9f;  ///< Persons/(m s).
  float jam_flow = 1.0f;  ///< Persons/(m s).
  /// Density, in persons/m², at which the flow is halfway from `capacity` to `jam_flow`.
  float jam_density = 2.3f;
};

/// The speed at a density, as a share of the free speed.
template <int N>
CROWDTIDE_INLINE Real<N> speed_share(Real<N> density, Real<N> free_speed, const SpeedParams& params) {
  if (params.law == SpeedLaw::capacity || params.law == SpeedLaw::fitted) {
    Real<N> load = free_speed * density * (1.0f / params.capacity);
    if (params.law == SpeedLaw::fitted) {
      // The flow is (capacity + jam_flow jam) / (1 + jam).
      const Real<N> jam = square(square(density * (1.0f / params.jam_density)));
      load = free_speed * density * (1.0f + jam) / (params.capacity + params.jam_flow * jam);
    }
    return min(inverse_cube_root(1.0f + square(load) * load), 1.0f);
  }
  const Real<N> crowding = sqrt(free_speed) * density * (1.0f / params.stride_density);
  if (params.law == SpeedLaw::soft_cap) {
    return min(square(inverse_cube_root(1.0f + square(crowding) * crowding)), 1.0f);
  }
  return 1.0f / max(square(crowding), 1.0f);
}

}  // namespace crowdtide::kernels
