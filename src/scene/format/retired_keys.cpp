#include "scene/format/retired_keys.h"

#include <algorithm>
#include <array>

namespace crowdtide {
namespace {

struct RetiredKey {
  std::string_view section, key;
  double* field;
  const char* remedy;
};

auto retired_in(ModelSettings& model) {
  const char* const distance = "Remove it. model.headway.standstill_gap sets the distance that people keep";
  return std::to_array<RetiredKey>({
      {"densesense", "hurry", &model.densesense.hurry,
       "Remove it. model.densesense.capacity and time_gap set the flow at doors"},
      {"densesense", "stagger", &model.densesense.stagger,
       "Remove it. model.headway.lane_width sets how closely files interleave"},
      {"densesense", "personal_space", &model.densesense.personal_space, distance},
      {"passing", "queue_density", &model.passing.queue_density, distance},
  });
}

}  // namespace

Names retired_keys(std::string_view section) {
  ModelSettings unused;
  Names keys;
  for (const RetiredKey& retired : retired_in(unused)) {
    if (retired.section == section) {
      keys.push_back(retired.key);
    }
  }
  return keys;
}

void read_retired_keys(const Field& table, ModelSettings& model) {
  const auto all = retired_in(model);
  const auto field_of = [&](const RetiredKey& retired) { return table[retired.section][retired.key]; };
  // Only the copy in a run file spells out every key.
  const bool is_stored =
      table["body"]["mass"] && table["routing"]["period"] &&
      std::ranges::all_of(all, [&](const RetiredKey& retired) { return bool(field_of(retired)); });
  for (const RetiredKey& retired : all) {
    if (const Field field = field_of(retired)) {
      *retired.field = field.number({0, 100, ""}).value_or(*retired.field);
      if (!is_stored) {
        field.warn("this key has no effect", retired.remedy);
      }
    }
  }
  if (is_stored) {
    table.warn(
        "these are the settings of an earlier model. What was recorded with them stands, but in a new "
        "run some have no effect and the others are not calibrated",
        "For a new run, start from the scene's own file or add --set model=false");
  }
}

}  // namespace crowdtide
