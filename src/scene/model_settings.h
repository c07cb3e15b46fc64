#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/policy_settings.h"

namespace crowdtide {

/// The names of the steering policies in index order, followed by "adaptive", which chooses among them.
std::vector<std::string_view> steering_names();

/// The policies that adaptive steering can choose among and that `tune` can tune. First come the nine of
/// Cabrero-Daniel et al. (2022), in that paper's order, and then any other that has keys and leaves contact
/// to the step.
std::vector<std::string_view> selectable_policies();

/// The names of the 33 flow contexts of adaptive steering, such as "F90-sparse", in index order.
std::vector<std::string> context_names();

/// A setting that is one of a few names.
struct Choice {
  std::vector<std::string_view> names;
  int index = 0;
};

/// A policy configuration: a steering policy together with its own parameter values.
struct PolicyConfigSettings {
  std::string steering;
  PolicySettings settings;  ///< Only the table of the policy named by `steering` is used.
};
using TacticSettings [[deprecated("Use PolicyConfigSettings")]] = PolicyConfigSettings;

/// `[model.adaptive]`
struct AdaptiveSettings {
  Choice map{{"tuned", "paper"}};  ///< The context-to-policy map for contexts that the scene does not list.
  int neighbours = 10;
  double period = 2.0;      ///< Seconds between choices of policy.
  double transition = 1.0;  ///< Seconds over which a new policy configuration is blended in.
  /// Degrees. The velocities of two policy configurations are not blended if they differ by more.
  double conflict_angle = 20.0;
  double second_share = 0.0;  ///< Fraction of a context's people who use its second configuration.
  Choice second_by{{"need", "lot"}};
  Choice directions{{"walked", "wanted"}};
  /// Two policy configurations for each context: its first choice, then its second. Empty if the scene does
  /// not use them.
  std::vector<PolicyConfigSettings> tactics;
};

/// `[model.densesense]`
struct DenseSenseSettings {
  int angles = 5;     ///< Number of candidate directions on the arc: odd, 1 to 15.
  double arc = 45.0;  ///< Degrees to either side, 0 to 80.
  /// The speed-density law. The names are in the order of `kernels::SpeedLaw`.
  Choice speed_law{{"capacity", "soft-cap", "hard-cap", "fitted"}, 3};
  double capacity = 1.54;        ///< Persons/(m s) at which the "fitted" and "capacity" laws level off.
  double jam_flow = 1.54;        ///< Persons/(m s) to which the "fitted" law changes in a jam.
  double jam_density = 3.2;      ///< Persons/m² at which the flow has made half of that change.
  double hurry = 2.8;            ///< Deprecated: it has no effect.
  double spread = 0.72;          ///< How readily people drift towards lower density under the "fitted" law.
  double stride_factor = 1.57;   ///< DenseSense's alpha, (m s)^-1/2.
  double stride_buffer = 0.9;    ///< DenseSense's beta.
  double width = 0.48;           ///< DenseSense's body width w, metres.
  double avoid_oncoming = 0.12;  ///< Weight of oncoming people in the choice of direction.
  double time_gap = 0.47;        ///< Seconds kept to the person in front.
  double stagger = 2.18;         ///< Deprecated: it has no effect. See `HeadwaySettings::lane_width`.
  double personal_space = 0.15;  ///< Deprecated: it has no effect. See `HeadwaySettings::standstill_gap`.
  // The "fitted" law's kernel: the weights of the density at the person and 2 m ahead, beside 1 for 1 m
  // ahead.
  double near_weight = 0.7;
  double far_weight = 0.48;
  double ignore_oncoming = 0.42;  ///< Share of the oncoming people whom the "fitted" law does not count.
};

/// `[model.headway]`
struct HeadwaySettings {
  double standstill_gap = 0.175;  ///< Metres between the bodies of calm people who stand.
  double anticipation = 0.57;     ///< Share of the leader's speed that needs no gap.
  double lane_width = 0.945;      ///< Sideways offset from which a walker ignores a leader, in body widths.
  double walking_speed = 0.45;    ///< m/s from which people no longer keep their distance to the side.
  double overtaking = 0.62;  ///< Share of the speed that a leader costs which goes into stepping round them.
  double closing_gain = 31.0;  ///< Seconds: the closeness that a convergence of 1/s leads to.
  double closing_time = 17.0;  ///< Seconds in which closeness builds up and fades.
  double compression = 0.08;   ///< Metres of overlap that someone accepts at an urgency of 0.5.
  double wall_shyness = 0.35;  ///< Tangent of the angle by which calm people turn off a wall that they touch.
};

/// `[model.body]`
struct BodySettings {
  double mass = 80.0;             ///< Kilograms.
  double stiffness = 5000.0;      ///< Newtons per metre of overlap.
  double max_acceleration = 5.0;  ///< m/s², not counting contact forces.
  double max_speed_factor = 1.3;  ///< Ratio of top speed to free speed, 1 to 3.
  double push = 70.0;             ///< Newtons with which a person at urgency 1 pushes others.
};

/// `[model.passing]`
struct PassingSettings {
  double keep_right = 0.5;     ///< Strength of the side-step in counterflow, -2 to 2; negative keeps left.
  double squeeze = 0.5;        ///< Share of the radius given up to get past someone, 0 to 0.6.
  double patience = 1.7;       ///< Seconds in which impatience builds up and fades.
  double queue_density = 4.0;  ///< Deprecated: it has no effect. See `HeadwaySettings::standstill_gap`.
};

/// `[model.routing]`
struct RoutingSettings {
  Choice field{{"fast-marching", "wavefront"}};
  double congestion = 1.0;       ///< Weight of congestion in route costs, 0 to 100; 0 ignores it.
  double start_penalty = 0.0;    ///< Extra cost per metre in the square around each start position, 0 to 100.
  double dynamic_penalty = 0.0;  ///< Extra cost per metre in the square around each moving person, 0 to 100.
  double period = 0.0;           ///< Seconds between replans, 0 to 3600; 0 chooses by the size of the site.
  double wall_cost = 0.35;       ///< Extra cost per metre right beside a wall.
  double swing = 4.2;            ///< How readily a slowed crowd leaves the shortest path to fill a bend.
};

/// `[model]`
struct ModelSettings : PolicySettings {
  std::string preset = "measured";  ///< The defaults that the scene started from: "measured" or "design".
  std::string steering = "orca";    ///< One of `steering_names`.
  bool density_filter = true;
  AdaptiveSettings adaptive;
  DenseSenseSettings densesense;
  BodySettings body;
  PassingSettings passing;
  RoutingSettings routing;
  HeadwaySettings headway;
};

}  // namespace crowdtide
