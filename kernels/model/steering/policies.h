#pragma once

#include "model/steering/hard_discs.h"
#include "model/steering/helbing_2000.h"
#include "model/steering/orca.h"
#include "model/steering/social_force.h"

/// Every steering policy: its class, and the name of its parameters and of its `Policy` value.
///
/// A policy is a class template on the lane count. It is built from its `Params`, the walker and
/// `scratch_words` of scratch; it is shown the walls and then the neighbours through `meet`, nearest
/// first; and its `acceleration` answers a preferred velocity.
#define CROWDTIDE_POLICIES(ROW)  \
  ROW(Orca, orca)                \
  ROW(SocialForce, social_force) \
  ROW(HardDiscs, hard_discs)     \
  ROW(Helbing2000, helbing_2000)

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

/// From a `Policy` value to its class and its parameters.
template <Policy Which>
struct PolicyTraits;

#define CROWDTIDE_ROW(Class, name)                                                       \
  template <>                                                                            \
  struct PolicyTraits<Policy::name> {                                                    \
    template <int N>                                                                     \
    using Steering = Class<N>;                                                           \
    static CROWDTIDE_INLINE const Class<1>::Params& params(const PolicyParams& params) { \
      return params.name;                                                                \
    }                                                                                    \
  };
CROWDTIDE_POLICIES(CROWDTIDE_ROW)
#undef CROWDTIDE_ROW

/// Calls `visit.operator()<policy>()` for each policy.
template <class Visit>
void for_each_policy(Visit visit) {
#define CROWDTIDE_ROW(Class, name) visit.template operator()<Policy::name>();
  CROWDTIDE_POLICIES(CROWDTIDE_ROW)
#undef CROWDTIDE_ROW
}

// NOLINTEND(bugprone-macro-parentheses)

}  // namespace crowdtide::kernels
