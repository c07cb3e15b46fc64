#pragma once

#include <cstdint>

// The names and limits of the risk measures. docs/reference/risk.md gives their sources.

namespace crowdtide::kernels {

/// What a person can be exposed to. These index arrays.
enum Hazard : std::uint8_t {
  congestion,  ///< Wants to walk, but moves at less than `congested_speed`.
  density_5,   ///< A local density of at least 5 persons/m².
  density_7,
  load_600,  ///< Squeezed with at least 600 N.
  load_1100,
  hazard_count
};

/// The quantities whose maximum is found in each time window. These index arrays.
enum PeakKind : std::uint8_t {
  peak_density,       ///< Persons/m² in a square of 4 m².
  peak_wide_density,  ///< Persons/m² in a square of 25 m².
  peak_pressure,      ///< Crowd pressure, 1/s².
  peak_load,          ///< Newtons on one person.
  peak_barrier_load,  ///< Newtons on a metre of wall or gate. The host finds this one.
  extreme_count
};
using Extreme [[deprecated("Use PeakKind")]] = PeakKind;

/// The speed below which an agent is congested, in m/s: 1 m in 2.4 s (Zhao 2016).
constexpr float congested_speed = 0.42f;
/// Crowd pressure is ignored below this density, in persons/m², because a harmless counterflow also scores
/// high.
constexpr float pressure_density = 4.0f;
/// The length of the window for mean densities and velocity variance, in samples. There is one sample a
/// second.
constexpr int window_samples = 10;

/// Fruin's levels of service, A to F.
constexpr int service_levels = 6;

enum class Facility : std::uint8_t { walkway, stair, queue };

}  // namespace crowdtide::kernels
