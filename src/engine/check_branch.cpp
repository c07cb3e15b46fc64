#include "engine/check_branch.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "scene/format/document.h"

namespace crowdtide {
namespace {

using Key = std::vector<std::string>;

/// Says whether a branch may change the keys that start with `pattern`. In a pattern, "*" matches any name.
struct Rule {
  std::array<std::string_view, 3> pattern;
  std::string_view objection;  ///< Why the keys cannot change; empty if they can.
};

/// The first rule that matches a key applies.
constexpr std::array rules = {
    Rule{{"model"}, ""},
    Rule{{"gates"}, ""},
    Rule{{"obstacles"}, ""},
    Rule{{"penalties"}, ""},
    Rule{{"queues"}, ""},
    Rule{{"simulation", "duration"}, ""},
    Rule{{"simulation", "seed"}, "the people were drawn from it"},
    Rule{{"simulation"}, "the run's times and frames are counted by it"},
    Rule{{"crowds", "*", "arrivals"}, ""},
    Rule{{"crowds", "*", "steering"}, ""},
    Rule{{"crowds", "*", "urgency"}, ""},
    Rule{{"crowds", "*", "urgent_after"}, ""},
    Rule{{"crowds", "*", "route"}, ""},
    Rule{{"crowds"}, "the crowd's people have been drawn and placed"},
    Rule{{"groups"}, "the groups have been placed, and given their goals"},
    Rule{{"waypoints", "*", "release"}, ""},
    Rule{{"waypoints", "*", "dwell"}, ""},
    Rule{{"waypoints", "*", "peak"}, ""},
    Rule{{"waypoints"}, "people are part of the way along their routes"},
    Rule{{"exits"}, "people have been counted out by the exits as they were"},
    Rule{{"measurements"}, "the readings so far are of the measurements as they were"},
    Rule{{"risk"}, "the risk so far was measured by it"},
    Rule{{}, "people stand on the site as it was built"},
};

std::string_view objection_to(const Key& key) {
  return std::ranges::find_if(
             rules,
             [&](const Rule& rule) {
               for (std::size_t part = 0; part < rule.pattern.size() && !rule.pattern[part].empty(); ++part) {
                 if (part >= key.size() || (rule.pattern[part] != "*" && rule.pattern[part] != key[part])) {
                   return false;
                 }
               }
               return true;
             })
      ->objection;
}

bool same_value(const Value& one, const Value& other) {
  const auto same_content = [](const auto& a, const auto& b) {
    if constexpr (requires { a == b; }) {
      return a == b;  // A whole number may equal a real one.
    } else {
      return std::is_same_v<decltype(a), decltype(b)>;
    }
  };
  return one.key == other.key && std::visit(same_content, one.content, other.content) &&
         std::ranges::equal(one.children, other.children, same_value);
}

void find_differences(Value& before, Value& after, const Key& key, std::vector<Key>& found) {
  const auto within = [&](const Value& child) {
    Key longer = key;
    longer.push_back(child.key);
    return longer;
  };
  for (Value& child : after.children) {
    Value* const old = before.find(child.key);
    if (old != nullptr && old->is<Value::Table>() && child.is<Value::Table>()) {
      find_differences(*old, child, within(child), found);
    } else if (old == nullptr || !same_value(*old, child)) {
      found.push_back(within(child));
    }
  }
  for (const Value& child : before.children) {
    if (after.find(child.key) == nullptr) {
      found.push_back(within(child));
    }
  }
}

/// Reports an item that was removed or moved, since saved state and live changes refer to items by index.
template <class Thing>
void check_order(const std::vector<Thing>& before, const std::vector<Thing>& after, std::string_view remedy,
                 std::vector<Fault>& faults) {
  const auto lost = std::ranges::mismatch(before, after, {}, &Thing::name, &Thing::name).in1;
  if (lost != before.end()) {
    faults.push_back({{"branch", 0, lost->source.key},
                      "a branch cannot remove this, or put another before it",
                      std::string(remedy)});
  }
}

void check_additions(const Scene& before, const Scene& after, std::vector<Fault>& faults) {
  for (std::size_t crowd = before.crowds.size(); crowd < after.crowds.size(); ++crowd) {
    if (after.crowds[crowd].count > 0) {
      faults.push_back({{"branch", 0, after.crowds[crowd].source.key},
                        "a crowd that a branch adds cannot have been there from the start",
                        "Give it arrivals in place of a count or positions"});
    }
  }
  const auto holds = [](const Waypoint& waypoint) {
    return waypoint.dwell.most() > 0 || waypoint.release > 0;
  };
  for (std::size_t index = 0; index < std::min(before.waypoints.size(), after.waypoints.size()); ++index) {
    if (holds(before.waypoints[index]) != holds(after.waypoints[index])) {
      faults.push_back(
          {{"branch", 0, after.waypoints[index].source.key},
           "a branch can change how long people wait at a waypoint, but not whether routes stop there",
           "Give it a release above 0 in both scenes; one that has passed holds nobody"});
    }
  }
}

std::vector<Key> differences(const Scene& before, const Scene& after) {
  Value old_document = parse_document(before.resolved_text, before.source.file);
  Value new_document = parse_document(after.resolved_text, after.source.file);
  std::vector<Key> keys;
  find_differences(old_document, new_document, {}, keys);
  return keys;
}

}  // namespace

bool is_same_scene(const Scene& first, const Scene& second) {
  const auto in_one_order = [&](auto... lists) {
    const auto name = [](const auto& thing) -> const std::string& { return thing.name; };
    return (std::ranges::equal(first.*lists, second.*lists, {}, name, name) && ...);
  };
  return differences(first, second).empty() &&
         in_one_order(&Scene::gates, &Scene::crowds, &Scene::exits, &Scene::measurements, &Scene::levels,
                      &Scene::seats);
}

std::vector<std::string> check_branch(const Scene& before, const Scene& after, double time) {
  const std::vector<Key> keys = differences(before, after);

  std::vector<std::string> changed;
  std::vector<Fault> faults;
  for (const Key& key : keys) {
    changed.push_back(fmt::to_string(fmt::join(key, ".")));
    // A crowd that is added or removed as a whole is left to `check_order` and `check_additions`.
    const bool is_crowd = key.size() == 2 && key.front() == "crowds";
    if (const std::string_view objection = objection_to(key); !objection.empty() && !is_crowd) {
      faults.push_back({{"branch", 0, changed.back()},
                        fmt::format("this cannot change in a run that is under way, because {}", objection),
                        "Leave it as it is, or run the changed scene from the start"});
    }
  }
  if (faults.empty()) {
    check_order(before.gates, after.gates, "Keep the gate, and open it with closed = []", faults);
    check_order(before.crowds, after.crowds, "Keep the crowd, and end its arrivals", faults);
    check_order(before.exits, after.exits, "Keep the order of the exits", faults);
    check_order(before.measurements, after.measurements, "Keep the order of the measurements", faults);
    check_order(before.levels, after.levels, "Keep the order of the levels", faults);
    check_order(before.seats, after.seats, "Keep the order of the seats", faults);
    check_additions(before, after, faults);
  }
  if (after.duration <= time) {
    faults.push_back(
        {{"branch", 0, "simulation.duration"},
         fmt::format("the run ends at {} s, so nothing follows a branch at {} s", after.duration, time),
         "Branch earlier, or set a longer duration"});
  }
  if (!faults.empty()) {
    throw InputError(std::move(faults));
  }
  return changed;
}

}  // namespace crowdtide
