#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crowdtide {

/// The steering policies in the order of their numbers, and then "adaptive", which chooses among them.
inline std::vector<std::string_view> steering_names() {
  return {"orca",     "social-force", "hard-discs", "helbing-2000", "power-law", "ttca-dca",
          "moussaid", "pledestrians", "rvo",        "karamouzas",   "paris",     "adaptive"};
}

/// The nine that adaptive steering may choose from.
inline std::vector<std::string_view> selectable_policies() {
  return {"power-law",    "orca", "ttca-dca",   "social-force", "moussaid",
          "pledestrians", "rvo",  "karamouzas", "paris"};
}

/// The 33 contexts in the order of their numbers, such as "F90-sparse".
std::vector<std::string> context_names();

/// A setting that is one of a few names.
struct Choice {
  std::vector<std::string_view> names;
  int index = 0;
};

/// `[model.orca]`
struct OrcaSettings {
  int neighbours = 10;              ///< 1 to 32.
  double range = 2.0;               ///< Metres between centres, 0.5 to 10.
  double time_horizon = 1.0;        ///< Seconds.
  double wall_time_horizon = 0.46;  ///< Seconds.
};

/// `[model.social-force]`
struct SocialForceSettings {
  int neighbours = 10;           ///< 1 to 32.
  double range = 2.0;            ///< Metres between centres, 0.5 to 10.
  double relaxation_time = 0.5;  ///< T, seconds.
  double strength = 2.1;         ///< V0, m²/s².
  double falloff = 0.3;          ///< sigma, metres.
  double anticipation = 2.0;     ///< Ts, seconds.
  double wall_strength = 2.1;    ///< U0, m²/s².
  double wall_falloff = 0.1;     ///< Rw, metres.
};

/// `[model.helbing-2000]`
struct Helbing2000Settings {
  int neighbours = 10;           ///< 1 to 32.
  double range = 1.5;            ///< Metres between centres, 0.5 to 10.
  double relaxation_time = 0.5;  ///< T, seconds.
  double strength = 2000.0;      ///< A, newtons.
  double falloff = 0.08;         ///< B, metres.
  double stiffness = 1.2e5;      ///< k, newtons per metre of overlap.
  double friction = 2.4e5;       ///< kappa, kg/(m s).
};

/// `[model.power-law]`
struct PowerLawSettings {
  int neighbours = 10;
  double range = 5.0;
  double relaxation_time = 0.5;  ///< T, seconds.
  double strength = 1.5;         ///< k, m².
  double time_horizon = 3.0;     ///< t0, seconds.
};

/// `[model.ttca-dca]`
struct TtcaDcaSettings {
  int neighbours = 10;
  double range = 5.0;
  double gain = 20.0;
  double time_deviation = 1.0;      ///< Seconds.
  double distance_deviation = 0.3;  ///< Metres.
  double angle_deviation = 2.0;     ///< Radians.
  double speed_deviation = 2.0;     ///< m/s.
};

/// `[model.moussaid]`
struct MoussaidSettings {
  int neighbours = 10;
  double range = 5.0;
  double relaxation_time = 0.5;  ///< Seconds.
  double sight = 8.0;            ///< Metres.
};

/// `[model.pledestrians]`
struct PledestriansSettings {
  int neighbours = 10;
  double range = 5.0;
  // Seconds.
  double relaxation_time = 0.5;
  double least_time = 0.5;
  double time_horizon = 3.0;
};

/// `[model.rvo]`
struct RvoSettings {
  int neighbours = 10;
  double range = 5.0;
  double relaxation_time = 0.05;  ///< Seconds.
  double caution = 1.0;           ///< Metres.
  int samples = 250;
};

/// `[model.karamouzas]`
struct KaramouzasSettings {
  int neighbours = 10;
  double range = 5.0;
  double relaxation_time = 0.05;  ///< Seconds.
  // The weights of the cost's terms.
  double turning = 5.0;
  double speeding = 0.5;
  double deviation = 1.0;
  double collision = 1.0;
  double time_horizon = 8.0;  ///< Seconds.
};

/// `[model.paris]`
struct ParisSettings {
  int neighbours = 10;
  double range = 5.0;
  double relaxation_time = 0.05;  ///< Seconds.
  double caution = 0.5;           ///< 0 to 1.
  double time_horizon = 8.0;      ///< Seconds.
};

/// The tables of all policies.
struct PolicySettings {
  OrcaSettings orca;
  SocialForceSettings social_force;
  Helbing2000Settings helbing_2000;
  PowerLawSettings power_law;
  TtcaDcaSettings ttca_dca;
  MoussaidSettings moussaid;
  PledestriansSettings pledestrians;
  RvoSettings rvo;
  KaramouzasSettings karamouzas;
  ParisSettings paris;
};

/// A policy with parameters of its own.
struct TacticSettings {
  std::string steering;
  PolicySettings settings;  ///< Only the table of that policy counts.
};

/// `[model.adaptive]`
struct AdaptiveSettings {
  Choice map{{"tuned", "paper"}};  ///< Where the contexts come from that the scene does not list.
  int neighbours = 10;
  double period = 2.0;      ///< Seconds between choices.
  double transition = 1.0;  ///< Seconds over which a new tactic takes over.
  double conflict_angle =
      20.0;                   ///< Degrees between two tactics' velocities beyond which they are not blended.
  double second_share = 0.0;  ///< Of the people in a context, who take its second tactic.
  Choice second_by{{"need", "lot"}};
  Choice directions{{"walked", "wanted"}};
  /// The first and the second of each context in turn. Empty in a scene that makes no use of them.
  std::vector<TacticSettings> tactics;
};

/// `[model.densesense]`
struct DenseSenseSettings {
  int angles = 5;     ///< Directions on the arc: odd, 1 to 15.
  double arc = 45.0;  ///< Degrees to either side, 0 to 80.
  /// In the order of `kernels::SpeedLaw`.
  Choice speed_law{{"capacity", "soft-cap", "hard-cap", "fitted"}, 3};
  double capacity = 1.7;         ///< Persons/(m s) at which the "fitted" and "capacity" laws level off.
  double jam_flow = 1.22;        ///< Persons/(m s) to which the "fitted" law drops in a jam.
  double jam_density = 2.1;      ///< Persons/m² at which it has made half of that drop.
  double hurry = 2.8;            ///< Flow that it adds for each person/m² more behind than ahead, m/s.
  double spread = 0.23;          ///< How readily, under it, people drift to where the crowd is thinner.
  double stride_factor = 1.57;   ///< alpha, (m s)^-1/2.
  double stride_buffer = 0.9;    ///< beta.
  double width = 0.48;           ///< w, metres.
  double avoid_oncoming = 0.47;  ///< How much a direction loses by oncoming people in it.
  double time_gap = 0.24;        ///< Seconds kept to the person in front.
  double stagger = 2.18;         ///< Metres of that gap which a metre aside counts as.
  double personal_space = 0.15;  ///< m/s at which someone standing moves off a neighbour who touches them.
};

/// `[model.body]`
struct BodySettings {
  double mass = 80.0;             ///< Kilograms.
  double stiffness = 5000.0;      ///< Newtons per metre of overlap.
  double max_acceleration = 5.0;  ///< m/s², contact aside.
  double max_speed_factor = 1.3;  ///< Top speed over free speed, 1 to 3.
  double push = 300.0;            ///< Newtons with which someone who is fully urgent leans on others.
};

/// `[model.passing]`
struct PassingSettings {
  double keep_right = 0.5;     ///< Strength of the side-step in counterflow, -2 to 2; negative keeps left.
  double squeeze = 0.45;       ///< Share of the radius given up to get past someone, 0 to 0.6.
  double patience = 1.7;       ///< Seconds of being held up until a person squeezes fully.
  double queue_density = 4.0;  ///< Persons/m² at which those with no open way stop closing up.
};

/// `[model.routing]`
struct RoutingSettings {
  Choice field{{"fast-marching", "wavefront"}};
  double congestion = 1.0;       ///< How much routes mind the queues on them, 0 to 100; 0 for not at all.
  double start_penalty = 0.0;    ///< Extra cost of a metre in the square round each start, 0 to 100.
  double dynamic_penalty = 0.0;  ///< The same, in the square round each person as they move.
  double period = 0.0;           ///< Seconds between replans, 0 to 3600; 0 chooses by the size of the site.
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
};

}  // namespace crowdtide
