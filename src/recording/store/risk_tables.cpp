#include "recording/store/risk_tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>

#include "engine/risk/assess.h"
#include "recording/store/barrier_map_table.h"
#include "recording/store/packing.h"

namespace crowdtide {
namespace {

// The quantisation steps of a stored map: persons/m², 1/s² and newtons.
constexpr double density_quantum = 0.02;
constexpr double pressure_quantum = 0.001;
constexpr double load_quantum = 10.0;

/// Far above the cells of any site that fits in memory.
constexpr std::size_t most_cells = 1 << 27;

bool has_risk(const Database& database) {
  return database.integer("SELECT count(*) FROM sqlite_master WHERE name = 'risk_samples'") > 0;
}

/// The names of the site and the measurement areas, in the order of a `RiskSample`'s lists. The site's name
/// is empty, so an area with an empty name is stored as a pair of quotes.
std::vector<std::string> scope_names(const Scene& scene) {
  std::vector<std::string> names(1);
  for (const int index : measured_areas(scene)) {
    const std::string& name = scene.measurements[index].name;
    names.push_back(name.empty() ? R"("")" : name);
  }
  return names;
}

template <class Names>
std::size_t place_among(const Names& names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw DamagedData(fmt::format("its risk figures name an unknown '{}'", name));
  }
  return found - names.begin();
}

Sample& sample_at(std::span<Sample> samples, double time) {
  const auto found = std::ranges::lower_bound(samples, time, {}, &Sample::time);
  if (found == samples.end() || found->time != time) {
    throw DamagedData(fmt::format("it has risk figures but no sample at {} s", time));
  }
  return *found;
}

/// Hands out a row's columns in order.
class Columns {
 public:
  Columns(const Statement& row, int first) : row_(&row), next_(first) {}

  template <class... Values>
  void read(Values&... values) {
    (read_one(values), ...);
  }

 private:
  void read_one(int& value) { value = static_cast<int>(row_->integer(next_++)); }
  void read_one(double& value) {
    value = row_->real(next_++);
    if (!std::isfinite(value)) {
      throw DamagedData("a risk figure is not a number");
    }
  }
  void read_one(std::optional<double>& value) {
    if (row_->is_null(next_)) {
      ++next_;
    } else {
      read_one(value.emplace());
    }
  }

  const Statement* row_;
  int next_;
};

// References to a record's members, in the order of its table's columns.

template <class Array>
auto each_of(Array& values) {
  return std::apply([](auto&... value) { return std::tie(value...); }, values);
}

template <class Reading>
auto reading_columns(Reading& reading) {
  return std::tuple_cat(each_of(reading.exposed), each_of(reading.service),
                        std::tie(reading.area_5, reading.area_7, reading.fullest_cell, reading.cells_5,
                                 reading.cells_7, reading.pressure));
}

template <class APeak>
auto peak_columns(APeak& peak) {
  return std::tie(peak.value, peak.time, peak.position.x, peak.position.y, peak.level);
}

template <class AJourney>
auto journey_columns(AJourney& journey) {
  return std::tuple_cat(std::tie(journey.entered, journey.left, journey.outside), each_of(journey.exposed),
                        each_of(journey.longest));
}

template <class Tuple>
void read_columns(const Statement& row, int first, const Tuple& members) {
  std::apply([&](auto&... member) { Columns(row, first).read(member...); }, members);
}

template <class Tuple, class... Keys>
void insert(Statement& rows, const Tuple& members, const Keys&... keys) {
  std::apply([&](const auto&... member) { rows.run(keys..., member...); }, members);
}

Statement prepare_insert(const Database& database, std::string_view table, std::size_t columns) {
  std::string marks = "?";
  for (std::size_t column = 1; column < columns; ++column) {
    marks += ", ?";
  }
  return database.prepare(fmt::format("INSERT OR REPLACE INTO {} VALUES ({})", table, marks));
}

void read_peaks(const Database& database, std::string_view table, const Scene& scene,
                std::span<Sample> samples) {
  const std::vector<std::string> scopes = scope_names(scene);
  for (Statement row = database.prepare(fmt::format("SELECT * FROM {}", table)); row.next_row();) {
    RiskSample& risk = sample_at(samples, row.real(0)).risk;
    std::vector<Peaks>& peaks = risk.peaks;
    Peak peak;
    read_columns(row, 3, peak_columns(peak));
    if (peaks.empty() || peak.level < 0 || peak.level >= std::ssize(scene.levels)) {
      throw DamagedData("a peak of risk has no window or no level");
    }
    const std::size_t which = place_among(extreme_names, row.text(2));
    peaks[place_among(scopes, row.text(1))][which] = peak;
    risk.has_barrier_load = risk.has_barrier_load || which == PeakKind::peak_barrier_load;
  }
}

std::vector<std::byte> pack_layer(std::span<const float> values, double quantum) {
  std::vector<std::int32_t> quanta(values.size());
  // Rounding down keeps each value on the same side of every threshold that is a whole number of quanta.
  const double scale = 1.0 / quantum;
  std::ranges::transform(values, quanta.begin(),
                         [&](float value) { return static_cast<std::int32_t>(value * scale); });
  return pack_integers(quanta);
}

std::vector<float> unpack_layer(std::span<const std::byte> packed, double quantum, std::size_t cells) {
  const std::vector<std::int32_t> quanta = unpack_integers(packed, cells);
  if (quanta.size() != cells) {
    throw DamagedData("a map has too few values");
  }
  std::vector<float> values(cells);
  std::ranges::transform(quanta, values.begin(),
                         [&](std::int32_t count) { return static_cast<float>(count * quantum); });
  return values;
}

}  // namespace

std::string_view risk_schema() {
  return R"(
CREATE TABLE risk_samples (
  time REAL NOT NULL, measurement TEXT NOT NULL, window_length INTEGER,
  congestion INTEGER, density_5 INTEGER, density_7 INTEGER, load_600 INTEGER, load_1100 INTEGER,
  service_a INTEGER, service_b INTEGER, service_c INTEGER, service_d INTEGER, service_e INTEGER, service_f INTEGER,
  area_5 REAL, area_7 REAL, fullest_cell INTEGER, cells_5 INTEGER, cells_7 INTEGER, pressure REAL,
  PRIMARY KEY (time, measurement)) WITHOUT ROWID;
CREATE TABLE risk_peaks (
  time REAL NOT NULL, measurement TEXT NOT NULL, quantity TEXT NOT NULL,
  value REAL, start REAL, x REAL, y REAL, level INTEGER, PRIMARY KEY (time, measurement, quantity)) WITHOUT ROWID;
CREATE TABLE journeys (
  id INTEGER PRIMARY KEY, entered REAL, departed REAL, outside REAL,
  congestion REAL, density_5 REAL, density_7 REAL, load_600 REAL, load_1100 REAL, longest_congestion REAL,
  longest_density_5 REAL, longest_density_7 REAL, longest_load_600 REAL, longest_load_1100 REAL);
CREATE TABLE map_cells (id INTEGER PRIMARY KEY, level BLOB NOT NULL, x BLOB NOT NULL, y BLOB NOT NULL);
CREATE TABLE maps (
  start REAL PRIMARY KEY, time REAL NOT NULL, density BLOB NOT NULL, pressure BLOB NOT NULL, load BLOB NOT NULL);
)";
}

std::string_view barrier_schema() {
  // The peaks have a table of their own, because version 0.1.0 refuses a quantity that it does not know.
  return R"(
CREATE TABLE IF NOT EXISTS barrier_peaks (
  time REAL NOT NULL, measurement TEXT NOT NULL, quantity TEXT NOT NULL,
  value REAL, start REAL, x REAL, y REAL, level INTEGER, PRIMARY KEY (time, measurement)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS barrier_maps (start REAL PRIMARY KEY, time REAL NOT NULL, stretches BLOB NOT NULL);
)";
}

void write_risk_samples(const Database& database, const Scene& scene, std::span<const Sample> samples) {
  const std::vector<std::string> scopes = scope_names(scene);
  Statement readings = prepare_insert(database, "risk_samples", 20);
  Statement peaks = prepare_insert(database, "risk_peaks", 8);
  Statement barrier_peaks = prepare_insert(database, "barrier_peaks", 8);
  for (const Sample& sample : samples) {
    const RiskSample& risk = sample.risk;
    for (std::size_t scope = 0; scope < risk.readings.size(); ++scope) {
      insert(readings, reading_columns(risk.readings[scope]), sample.time, scopes[scope], risk.window_length);
    }
    for (std::size_t scope = 0; scope < risk.peaks.size(); ++scope) {
      for (std::size_t which = 0; which < extreme_names.size(); ++which) {
        // A barrier load of 0 has a row too, which tells it from one that was not recorded.
        const bool on_barrier = which == PeakKind::peak_barrier_load;
        if (const Peak& peak = risk.peaks[scope][which];
            on_barrier ? risk.has_barrier_load : peak.value > 0) {
          insert(on_barrier ? barrier_peaks : peaks, peak_columns(peak), sample.time, scopes[scope],
                 extreme_names[which]);
        }
      }
    }
  }
}

void read_risk_samples(const Database& database, const Scene& scene, std::span<Sample> samples) {
  if (!has_risk(database)) {
    return;
  }
  const std::vector<std::string> scopes = scope_names(scene);
  const bool has_barrier_table = database.has_table("barrier_peaks");
  for (Statement row = database.prepare("SELECT * FROM risk_samples"); row.next_row();) {
    RiskSample& risk = sample_at(samples, row.real(0)).risk;
    risk.window_length = static_cast<int>(row.integer(2));
    risk.peaks.resize(risk.window_length > 0 ? scopes.size() : 0);
    // A window has the barrier load only if `read_peaks` finds it, since an older run may have been resumed.
    risk.has_barrier_load = has_barrier_table && risk.window_length == 0;
    risk.readings.resize(scopes.size());
    read_columns(row, 3, reading_columns(risk.readings[place_among(scopes, row.text(1))]));
  }
  read_peaks(database, "risk_peaks", scene, samples);
  if (has_barrier_table) {
    read_peaks(database, "barrier_peaks", scene, samples);
  }
}

void write_journeys(const Database& database, std::span<const Journey> journeys) {
  Statement rows = prepare_insert(database, "journeys", 14);
  for (std::size_t id = 0; id < journeys.size(); ++id) {
    insert(rows, journey_columns(journeys[id]), id);
  }
}

std::vector<Journey> read_journeys(const Database& database) {
  std::vector<Journey> journeys;
  if (has_risk(database)) {
    for (Statement row = database.prepare("SELECT * FROM journeys ORDER BY id"); row.next_row();) {
      if (row.integer(0) != std::ssize(journeys)) {
        throw DamagedData(fmt::format("the journey of person {} is missing", journeys.size()));
      }
      read_columns(row, 1, journey_columns(journeys.emplace_back()));
    }
  }
  return journeys;
}

void write_map_cells(const Database& database, std::span<const MapCell> cells) {
  const auto packed = [&](int MapCell::* member) {
    std::vector<std::int32_t> values(cells.size());
    std::ranges::transform(cells, values.begin(), member);
    return pack_integers(values);
  };
  prepare_insert(database, "map_cells", 4)
      .run(0, packed(&MapCell::level), packed(&MapCell::x), packed(&MapCell::y));
}

std::vector<MapCell> read_map_cells(const Database& database, const Scene& scene) {
  std::vector<MapCell> cells;
  if (!has_risk(database)) {
    return cells;
  }
  if (Statement row = database.prepare("SELECT level, x, y FROM map_cells"); row.next_row()) {
    const std::vector<std::int32_t> levels = unpack_integers(row.blob(0), most_cells);
    const std::vector<std::int32_t> xs = unpack_integers(row.blob(1), levels.size());
    const std::vector<std::int32_t> ys = unpack_integers(row.blob(2), levels.size());
    for (std::size_t i = 0; i < levels.size(); ++i) {
      if (i >= xs.size() || i >= ys.size() || levels[i] >= std::ssize(scene.levels)) {
        throw DamagedData("a map's cell has no place");
      }
      cells.push_back({levels[i], xs[i], ys[i]});
    }
  }
  return cells;
}

void write_map(const Database& database, const RiskMap& map) {
  prepare_insert(database, "maps", 5)
      .run(map.start, map.end, pack_layer(map.density, density_quantum),
           pack_layer(map.pressure, pressure_quantum), pack_layer(map.load, load_quantum));
  write_barrier_map(database, map);
}

std::vector<double> read_map_starts(const Database& database) {
  std::vector<double> starts;
  if (has_risk(database)) {
    for (Statement row = database.prepare("SELECT start FROM maps ORDER BY start"); row.next_row();) {
      Columns(row, 0).read(starts.emplace_back());
    }
  }
  return starts;
}

RiskMap read_map(const Database& database, const Scene& scene, double start, std::size_t cells) {
  Statement row = database.prepare("SELECT time, density, pressure, load FROM maps WHERE start = ?");
  if (!row.bind(start).next_row() || !std::isfinite(row.real(0)) || row.real(0) <= start) {
    throw DamagedData(fmt::format("the map from {} s is missing", start));
  }
  return {start,
          row.real(0),
          unpack_layer(row.blob(1), density_quantum, cells),
          unpack_layer(row.blob(2), pressure_quantum, cells),
          unpack_layer(row.blob(3), load_quantum, cells),
          read_barrier_map(database, scene, row.real(0))};
}

}  // namespace crowdtide
