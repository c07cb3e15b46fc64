#include "scene/format/read_measured.h"

#include <vector>

namespace crowdtide {
namespace {

SteadyShares read_steady(const Field& field) {
  SteadyShares shares;
  const std::vector<Field> ends = field.list("[0.2, 0.8]");
  if (ends.size() == 2) {
    shares = {ends[0].number({0, 1, ""}).value_or(0.0), ends[1].number({0, 1, ""}).value_or(1.0)};
  }
  if (field.is<Value::List>() && (ends.size() != 2 || shares.from >= shares.to)) {
    field.fault("this is not a pair of rising shares", "Write it like [0.2, 0.8]");
  }
  return shares;
}

}  // namespace

std::optional<Reference> read_measured(const Field& table) {
  if (!table) {
    return std::nullopt;
  }
  table.allow_keys({"kind", "credit", "held_out", "steady", "flow", "density", "speed", "gate_density"});
  const Names kinds{"one-way", "two-way", "corner", "bottleneck", "entrance"};
  return Reference{.kind = table["kind"].required("\"one-way\"").choice(kinds).value_or(""),
                   .credit = table["credit"].text().value_or(""),
                   .held_out = table["held_out"].boolean().value_or(false),
                   .steady = read_steady(table["steady"]),
                   .flow = table["flow"].required("1.9").number({0.001, 1e4, "persons/s"}).value_or(0.0),
                   .density = table["density"].number({0.001, 20, "persons/m²"}),
                   .speed = table["speed"].number({0, 20, "m/s"}),
                   .gate_density = table["gate_density"].number({0.001, 20, "persons/m²"})};
}

}  // namespace crowdtide
