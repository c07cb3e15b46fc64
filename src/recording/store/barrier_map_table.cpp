#include "recording/store/barrier_map_table.h"

#include <cmath>

#include "recording/store/packing.h"

namespace crowdtide {
namespace {

constexpr double millimetres_per_metre = 1000.0;
constexpr double barrier_quantum = 10.0;  ///< N/m.
constexpr std::size_t integers_per_stretch = 6;
/// Far above the integers of any site that fits in memory.
constexpr std::size_t most_barrier_integers = 1 << 27;

}  // namespace

void write_barrier_map(const Database& database, const RiskMap& map) {
  if (!map.barrier_loads) {
    return;
  }
  std::vector<std::int32_t> integers;
  glm::ivec2 last(0);
  for (const LoadedStretch& stretch : *map.barrier_loads) {
    if (const auto load = static_cast<std::int32_t>(stretch.load / barrier_quantum); load > 0) {
      const glm::ivec2 from = glm::round(stretch.face.from * millimetres_per_metre);
      const glm::ivec2 to = glm::round(stretch.face.to * millimetres_per_metre);
      integers.insert(integers.end(),
                      {stretch.level, from.x - last.x, from.y - last.y, to.x - from.x, to.y - from.y, load});
      last = from;
    }
  }
  database.prepare("INSERT OR REPLACE INTO barrier_maps VALUES (?, ?, ?)")
      .run(map.start, map.end, pack_integers(integers));
}

std::optional<std::vector<LoadedStretch>> read_barrier_map(const Database& database, const Scene& scene,
                                                           double time) {
  if (!database.has_table("barrier_maps")) {
    return std::nullopt;
  }
  Statement row =
      database.prepare("SELECT time, stretches FROM barrier_maps WHERE start < ? ORDER BY start DESC");
  if (!row.bind(time).next_row() || row.real(0) < time) {
    return std::nullopt;
  }
  const std::vector<std::int32_t> integers = unpack_integers(row.blob(1), most_barrier_integers);
  std::vector<LoadedStretch> stretches;
  Point from{};
  for (std::size_t first = 0; first < integers.size(); first += integers_per_stretch) {
    const std::int32_t* const fields = &integers[first];
    if (integers.size() - first < integers_per_stretch || fields[0] < 0 ||
        fields[0] >= std::ssize(scene.levels) || (fields[3] == 0 && fields[4] == 0)) {
      throw DamagedData("a loaded stretch of wall has no place");
    }
    from += Point(fields[1], fields[2]);
    const Point to = from + Point(fields[3], fields[4]);
    stretches.push_back(
        {{from / millimetres_per_metre, to / millimetres_per_metre}, fields[0], fields[5] * barrier_quantum});
  }
  return stretches;
}

}  // namespace crowdtide
