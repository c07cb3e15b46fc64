#pragma once

#include "model/agents.h"

namespace crowdtide::kernels {

/// Where a member of a party was at a step.
template <int N>
struct Whereabouts {
  Int<N> x, y;
  Int<N> step;
  Int<N> unused;
};

struct Membership {
  std::int32_t first = 0, end = 0;  ///< The party's ids; none for someone alone.
  float free_speed = 0.0f;          ///< m/s at which this person would walk alone.
};

/// Small social groups, whose members have consecutive ids and follow their route like anyone else. Whenever
/// the density is refreshed, each takes the free speed of the slowest, or less if they have drawn ahead and
/// more if they lag, and turns towards the others.
struct Parties {
  const Membership* memberships = nullptr;  ///< By id; null if everyone is alone.
  Whereabouts<1>* whereabouts = nullptr;    ///< By id.

  CROWDTIDE_INLINE void muster(const AgentArrays& agents, std::int32_t slot, std::int32_t step) const {
    const Trip<1> trip = load(agents.trip, slot);
    if (any(trip.is_person()) && memberships[trip.id.value].end > 0) {
      const Motion<1> motion = load(agents.motion, slot);
      store(whereabouts, trip.id.value, {motion.x, motion.y, step, 0});
    }
  }

  /// With the density filter, the pace is its fresh verdict. Without, it is this stage's last.
  CROWDTIDE_INLINE void keep_together(const AgentArrays& agents, std::int32_t slot, std::int32_t step,
                                      bool filtered) const {
    const Trip<1> trip = load(agents.trip, slot);
    if (!any(trip.is_person()) || memberships[trip.id.value].end == 0) {
      return;
    }
    const Pace<1> pace = load(agents.pace, slot);
    const Company company = company_of(trip.id.value, load(agents.stance, slot).heading(), step);
    // Metres that count as abreast, and over which a greater lead or lag takes full effect.
    constexpr float abreast = 0.6f;
    constexpr float slack = 2.0f;
    // Those who wait still creep, or they would block a door against their own stragglers.
    const Real<1> patience = max(1.0f - max(company.lead - abreast, 0.0f) * (1.0f / slack), 0.4f);
    const Real<1> haste = saturate((company.middle.x - abreast) * (1.0f / slack));
    const Real<1> common = company.slowest * patience;
    const Real<1> speed = common + (memberships[trip.id.value].free_speed - common) * haste;
    const Real<1> aside = company.middle.y - clamp(company.middle.y, -abreast, abreast);
    const Vec2<1> own = filtered ? Vec2<1>{pace.along, pace.across} : Vec2<1>{1.0f, 0.0f};
    const Vec2<1> turned = in_frame(own, unit(Vec2<1>{1.0f, clamp(aside * 0.5f, -0.6f, 0.6f)}));
    store(agents.pace, slot, {turned.x, turned.y, speed, pace.reach});
  }

 private:
  /// Those of a party who are near one of its members, with that member.
  struct Company {
    Vec2<1> middle;   ///< Metres ahead and to the left.
    Real<1> lead;     ///< Metres over the hindmost.
    Real<1> slowest;  ///< m/s.
  };

  [[nodiscard]] CROWDTIDE_INLINE Company company_of(std::int32_t id, Vec2<1> heading,
                                                    std::int32_t step) const {
    // Metres: under the gap between sheets, so that those on another floor are out of touch.
    constexpr float in_touch = 12.0f;
    const Whereabouts<1> self = load(whereabouts, id);
    const Membership own = memberships[id];
    Company company{Vec2<1>::zero(), 0.0f, own.free_speed};
    float present = 0.0f;
    for (std::int32_t member = own.first; member < own.end; ++member) {
      const Whereabouts<1> other = load(whereabouts, member);
      const Vec2<1> offset = Place<1>{other.x, other.y} - Place<1>{self.x, self.y};
      if (other.step.value == step && length(offset).value < in_touch) {
        company.middle += {dot(offset, heading), cross(heading, offset)};
        company.lead = max(company.lead, -dot(offset, heading));
        company.slowest = min(company.slowest, memberships[member].free_speed);
        present += 1.0f;
      }
    }
    company.middle = company.middle * (1.0f / present);
    return company;
  }
};

}  // namespace crowdtide::kernels
