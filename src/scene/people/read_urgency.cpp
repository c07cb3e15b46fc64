#include "scene/people/read_urgency.h"

#include <fmt/core.h>

#include "scene/format/limits.h"
#include "scene/format/read_time.h"

namespace crowdtide {

std::vector<UrgencyChange> read_urgency(const Field& field, std::optional<double> clock) {
  std::vector<UrgencyChange> changes;
  for (const Field& item : field.one_or_more()) {
    const bool is_table = item.is<Value::Table>();
    if (is_table) {
      item.allow_keys({"from", "level"});
    }
    const UrgencyChange change{
        is_table ? read_time(item["from"], clock).value_or(0.0) : 0.0,
        (is_table ? item["level"].required("0.5") : item).number({0, 1, ""}).value_or(0)};
    if (!changes.empty() && change.from <= changes.back().from) {
      item.fault("this change is no later than the one before",
                 R"(List them in order, like [{ from = 0, level = 0.2 }, { from = "5min", level = 1 }])");
    }
    changes.push_back(change);
  }
  if (changes.size() > limits::urgency_changes) {
    field.fault(fmt::format("urgency may change at most {} times", limits::urgency_changes),
                "Join some changes");
  }
  return changes;
}

std::optional<double> read_urgent_after(const Field& field) {
  if (field.is<std::string>() && field.text() == "never") {
    return std::nullopt;
  }
  const std::optional<double> seconds = read_time(field, std::nullopt);
  if (seconds && (*seconds < 1 || *seconds > 4 * 3600)) {
    field.fault("this must be from 1 s to 4 h",
                R"(Give a duration such as "20min", or leave the key out for never)");
  }
  return seconds;
}

}  // namespace crowdtide
