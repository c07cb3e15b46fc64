#pragma once

#include "model/steering/hard_discs.h"
#include "model/steering/helbing_2000.h"
#include "model/steering/karamouzas.h"
#include "model/steering/moussaid.h"
#include "model/steering/orca.h"
#include "model/steering/paris.h"
#include "model/steering/pledestrians.h"
#include "model/steering/power_law.h"
#include "model/steering/rvo.h"
#include "model/steering/social_force.h"
#include "model/steering/ttca_dca.h"

/// Every steering policy: its class, and the name of its parameters and of its `Policy` value.
///
/// A policy is a class template on the lane count. It is built from its `Params`, the walker and
/// `scratch_words` of scratch; it is shown the walls and then the neighbours through `meet`, nearest
/// first; and its `acceleration` answers a preferred velocity. It takes walls as `WallContact`s or as
/// `WallSpan`s. If it has `aim`, that gives it the preferred velocity beforehand.
#define CROWDTIDE_POLICIES(ROW)   \
  ROW(Orca, orca)                 \
  ROW(SocialForce, social_force)  \
  ROW(HardDiscs, hard_discs)      \
  ROW(Helbing2000, helbing_2000)  \
  ROW(PowerLaw, power_law)        \
  ROW(TtcaDca, ttca_dca)          \
  ROW(Moussaid, moussaid)         \
  ROW(Pledestrians, pledestrians) \
  ROW(Rvo, rvo)                   \
  ROW(Karamouzas, karamouzas)     \
  ROW(Paris, paris)

namespace crowdtide::kernels {

// NOLINTBEGIN(bugprone-macro-parentheses)

enum class Policy : std::uint8_t {
#define CROWDTIDE_ROW(Class, name) name,
  CROWDTIDE_POLICIES(CROWDTIDE_ROW)
#undef CROWDTIDE_ROW
};

struct PolicyParams {
#define CROWDTIDE_ROW(Class, name) Class<1>::Params name;
  CROWDTIDE_POLICIES(CROWDTIDE_ROW)
#undef CROWDTIDE_ROW
};

/// A policy with one set of parameters.
struct Tactic {
  Policy policy = Policy::orca;
  float range = 1000.0f;  ///< Metres beyond which it ignores the neighbours that were found.
  PolicyParams params;    ///< Only its own count.
};

/// The most scratch that any policy needs.
CROWDTIDE_INLINE constexpr int most_policy_words(int neighbours) {
  int most = 0;
#define CROWDTIDE_ROW(Class, name) \
  most = Class<1>::scratch_words(neighbours) > most ? Class<1>::scratch_words(neighbours) : most;
  CROWDTIDE_POLICIES(CROWDTIDE_ROW)
#undef CROWDTIDE_ROW
  return most;
}

/// Builds a tactic's policy, and returns `use(policy)`.
template <int N, class Use>
CROWDTIDE_INLINE Vec2<N> with_policy(const Tactic& tactic, const Walker<N>& walker, Scratch<N> scratch,
                                     Use use) {
  switch (tactic.policy) {
#define CROWDTIDE_ROW(Class, name) \
  case Policy::name:               \
    return use(Class<N>(tactic.params.name, walker, scratch));
    CROWDTIDE_POLICIES(CROWDTIDE_ROW)
#undef CROWDTIDE_ROW
  }
  return Vec2<N>::zero();
}

// NOLINTEND(bugprone-macro-parentheses)

}  // namespace crowdtide::kernels
