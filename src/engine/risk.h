#pragma once

// The risk measures of a run. docs/reference/risk.md defines each figure.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "geometry/primitives.h"
#include "model/hazards.h"

namespace crowdtide {

using kernels::Extreme;
using kernels::extreme_count;
using kernels::Hazard;
using kernels::hazard_count;
using kernels::PeakKind;

/// The names used in JSON output and in run files.
inline constexpr std::array<std::string_view, hazard_count> hazard_names{
    "congestion", "density_5", "density_7", "load_600", "load_1100"};
inline constexpr std::array<std::string_view, extreme_count> extreme_names{
    "density", "wide_density", "pressure", "load", "barrier_load"};

/// The maximum of a quantity, with its time and place. Every member is 0 if the quantity never rose above 0.
struct Peak {
  double value = 0.0;
  double time = 0.0;  ///< Start of the peak's time window, in seconds.
  Point position{};   ///< Local metres.
  int level = 0;

  bool operator==(const Peak&) const = default;
};

/// Indexed by `PeakKind`.
using Peaks = std::array<Peak, extreme_count>;

/// The risk measures of the whole site, or of one measurement area, at one sample.
struct RiskReading {
  std::array<int, hazard_count> exposed{};             ///< People exposed to each hazard.
  std::array<int, kernels::service_levels> service{};  ///< People at each level of service, from A to F.
  double area_5 = 0.0;                                 ///< m² with a local density of at least 5 /m².
  double area_7 = 0.0;
  int fullest_cell = 0;  ///< The most agent centres in one 1 m² grid cell.
  int cells_5 = 0;       ///< Grid cells with at least 5 agent centres.
  int cells_7 = 0;
  /// Crowd pressure in 1/s², from the velocity variance over an area. It is 0 for the whole site.
  double pressure = 0.0;

  bool operator==(const RiskReading&) const = default;
};

/// The risk measures at one sample. Each list has the whole site first, followed by the measurement areas in
/// the order of `Scene::measurements`.
struct RiskSample {
  std::vector<RiskReading> readings;  ///< Empty if the run did not measure risk.
  /// The peaks of the time window that ends with this sample. Empty if no window ends here.
  std::vector<Peaks> peaks;
  int window_length = 0;  ///< The samples in that window: 10, or fewer at the end of a run.
  /// False in a run file that did not record the load on barriers. That peak is then 0, and means nothing.
  bool has_barrier_load = true;

  bool operator==(const RiskSample&) const = default;
};

/// One person's times and exposure over a run. Times are in seconds, accurate to one sample period.
struct Journey {
  std::optional<double> entered;  ///< None for someone who is still waiting.
  std::optional<double> left;
  double outside = 0.0;  ///< Time spent waiting for room to enter after being due.
  std::array<double, hazard_count> exposed{};
  std::array<double, hazard_count> longest{};  ///< Longest unbroken exposure to each hazard.

  bool operator==(const Journey&) const = default;
};

/// A cell of the risk map: one square metre of a floor, or of the half of a stair nearer to that floor.
struct MapCell {
  int level = 0;  ///< The floor's index; negative if the cell duplicates another floor's.
  int x = 0;      ///< The corner with the lowest x and y, in local metres.
  int y = 0;
};

/// A piece of one face of a wall, barrier or gate, at most 0.25 m long, with the load round it.
struct LoadedStretch {
  Segment face{};  ///< Local metres. The people who press on it are on its left.
  int level = 0;
  double load = 0.0;  ///< Newtons on the metre round its middle, as a mean over one sample.
};

/// A map of the site over one time window. Each list of numbers has one value per `MapCell`.
struct RiskMap {
  double start = 0.0;  ///< Seconds.
  double end = 0.0;
  std::vector<float> density;   ///< The mean local density, persons/m².
  std::vector<float> pressure;  ///< 1/s²; 0 where the density is under `kernels::pressure_density`.
  std::vector<float> load;      ///< The greatest contact load on any agent, in newtons.
  /// The greatest load on each stretch that bore any. None in a run file that did not record it.
  std::optional<std::vector<LoadedStretch>> barrier_loads = std::nullopt;
};

/// The total exposure to one hazard.
struct HazardExposure {
  double person_seconds = 0.0;
  double seconds = 0.0;  ///< Time during which at least one person was exposed.
  int most_people = 0;   ///< The most people exposed at once.
  double most_time = 0.0;
  std::optional<double> first;  ///< Time of the first exposure, in seconds.
  std::optional<double> last;

  bool operator==(const HazardExposure&) const = default;
};
using Burden [[deprecated("Use HazardExposure")]] = HazardExposure;

/// The metrics of Zhao (2016), computed from one sample per minute. The comments give Zhao's names.
struct Census {
  int minutes = 0;
  int fullest_cell = 0;         ///< MAX.
  std::int64_t cells_5 = 0;     ///< D(>=5).
  std::int64_t cells_7 = 0;     ///< D(>=7).
  double mean_density = 0.0;    ///< ADen, over the floor alone.
  double mean_congested = 0.0;  ///< ACon.

  bool operator==(const Census&) const = default;
};

/// The risk measures of the whole site, or of one measurement area, over a run.
struct Exposure {
  Peaks peaks{};
  std::array<HazardExposure, hazard_count> hazards{};
  std::array<double, kernels::service_levels> service{};  ///< Person-seconds at each level of service.
  double area_5 = 0.0;                                    ///< Largest area at 5 /m² or more, in m².
  double area_7 = 0.0;
  Census census{};

  bool operator==(const Exposure&) const = default;
};

/// Statistics of a duration in seconds, with one value per person. Every member is 0 if there are no people.
struct Times {
  std::int64_t people = 0;
  double mean = 0.0;
  double median = 0.0;
  double percentile_95 = 0.0;
  double longest = 0.0;

  bool operator==(const Times&) const = default;
};

/// The people who were exposed to one hazard.
struct Exposed {
  std::int64_t people = 0;
  double longest_spell = 0.0;  ///< Seconds.

  bool operator==(const Exposed&) const = default;
};

/// The headline risk figures of a run. They measure exposure and are never a count of injuries.
struct Risk {
  Exposure site;
  std::vector<Exposure> areas;  ///< One per measurement area, in scene order.
  std::array<Exposed, hazard_count> exposed{};
  Times journey;                 ///< Time from entry to exit, for people who left.
  Times held_up;                 ///< Time spent in congestion, for people who entered.
  Times outside;                 ///< Time spent waiting for room, for people who entered or were kept out.
  bool has_barrier_load = true;  ///< Whether every sample has it; see `RiskSample::has_barrier_load`.

  bool operator==(const Risk&) const = default;
};

}  // namespace crowdtide
