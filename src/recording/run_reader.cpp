#include "recording/run_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <set>
#include <stdexcept>
#include <utility>

#include "engine/risk/assess.h"
#include "recording/format.h"
#include "recording/store/barrier_map_table.h"
#include "recording/store/damage.h"
#include "recording/store/edit_table.h"
#include "recording/store/errand_table.h"
#include "recording/store/page_checksums.h"
#include "recording/store/people_table.h"
#include "recording/store/risk_tables.h"
#include "recording/store/scene_table.h"
#include "recording/store/standard_error.h"
#include "scene/load.h"

namespace crowdtide {
namespace {

/// These limits are far above what any writer uses. They keep a damaged file from exhausting memory or time.
constexpr std::int64_t most_frames_in_chunk = 4096;
constexpr std::int64_t most_differences = 4;

[[noreturn]] void refuse(const std::filesystem::path& file, std::string problem, std::string remedy) {
  throw InputError(Fault{{file.string(), 0, ""}, std::move(problem), std::move(remedy)});
}

[[noreturn]] void refuse_as_foreign(const std::filesystem::path& file) {
  refuse(file, "this is not a Crowdtide run", "Make one with: crowdtide run SCENE --out NAME.crowdtide");
}

/// Calls `read` until no writer disturbs it.
template <class Read>
auto undisturbed(const Read& read) {
  constexpr int most_attempts = 100;
  for (int attempt = 1; attempt < most_attempts; ++attempt) {
    try {
      return read();
    } catch (const ChangedWhileRead&) {
      continue;
    }
  }
  return read();
}

/// Calls `read`, and reports any damage that it meets as bad input.
template <class Read>
auto guarded(const std::filesystem::path& file, const Read& read) {
  try {
    return undisturbed(read);
  } catch (const NotADatabase&) {
    refuse_as_foreign(file);
  } catch (const DamagedData& damage) {
    throw damage_error(file, damage);
  }
}

/// Warns once for each file, since one command may open it many times.
void warn_of_lost_checksums(const std::filesystem::path& file) {
  static std::mutex mutex;
  static std::set<std::filesystem::path> told;
  const std::lock_guard lock(mutex);
  if (told.insert(std::filesystem::absolute(file)).second) {
    write_to_standard_error(fmt::format(
        "warning: another program has written to {}, so its checksums no longer apply. Damage or a change to "
        "its figures would go unnoticed.\n",
        file.string()));
  }
}

Database open_run(const std::filesystem::path& file) {
  if (!std::filesystem::is_regular_file(file)) {
    refuse(file, "there is no such file", "Check the path of the run");
  }
  Database database(file, Database::Access::read);
  if (database.integer("PRAGMA application_id") != run_application_id) {
    refuse_as_foreign(file);
  }
  if (const std::int64_t version = database.integer("PRAGMA user_version"); version > run_format_version) {
    refuse(file,
           fmt::format("the run has format version {}, and this program reads up to version {}", version,
                       run_format_version),
           "Use a newer Crowdtide");
  }
  if (database.has_lost_checksums()) {
    warn_of_lost_checksums(file);
  }
  return database;
}

template <class Thing>
int index_of(const std::vector<Thing>& things, const std::string& name) {
  const auto found = std::ranges::find(things, name, &Thing::name);
  if (found == things.end()) {
    throw DamagedData(fmt::format("its scene has nothing named '{}'", name));
  }
  return static_cast<int>(found - things.begin());
}

int checked_level(double index, const Scene& scene) {
  if (index < 0 || index >= static_cast<double>(scene.levels.size())) {
    throw DamagedData(fmt::format("its scene has no level {}", index));
  }
  return static_cast<int>(index);
}

/// Reads clearance times from the table `levels` or `seats`, which a file may lack.
template <class Thing>
std::vector<std::optional<double>> read_clearances(const Database& database, std::string_view table,
                                                   const std::vector<Thing>& things) {
  std::vector<std::optional<double>> times(things.size());
  if (database.has_table(table)) {
    Statement rows =
        database.prepare(fmt::format("SELECT name, cleared FROM {} WHERE cleared NOTNULL", table));
    while (rows.next_row()) {
      times[index_of(things, rows.text(0))] = rows.real(1);
    }
  }
  return times;
}

/// Reads the consecutive columns `waiting, present, departed`.
Headcount headcount(const Statement& row, int first_column) {
  const std::int64_t waiting = row.integer(first_column);
  const std::int64_t present = row.integer(first_column + 1);
  const std::int64_t left = row.integer(first_column + 2);
  return {.requested = waiting + present + left, .waiting = waiting, .present = present, .left = left};
}

std::vector<Sample> read_samples(const Database& database, const Scene& scene) {
  // While this query is open, the writer of a live run cannot add samples between one table and the next.
  Statement snapshot = database.prepare("SELECT 1 FROM run");
  snapshot.next_row();
  Statement rows =
      database.prepare("SELECT time, waiting, present, departed, queued_outside FROM samples ORDER BY time");
  Statement readings = database.prepare(
      "SELECT measurement, people, density, mean_speed, forward, backward FROM readings WHERE time = ?");
  std::vector<Sample> samples;
  while (rows.next_row()) {
    Sample sample{.time = rows.real(0),
                  .people = headcount(rows, 1),
                  .queued_outside = rows.integer(4),
                  .readings = std::vector<Reading>(scene.measurements.size())};
    for (readings.bind(sample.time); readings.next_row();) {
      sample.readings[index_of(scene.measurements, readings.text(0))] = {
          .people = static_cast<int>(readings.integer(1)),
          .density = readings.real(2),
          .mean_speed = readings.real(3),
          .forward = readings.integer(4),
          .backward = readings.integer(5)};
    }
    samples.push_back(std::move(sample));
  }
  read_risk_samples(database, scene, samples);
  return samples;
}

std::optional<Summary> read_summary(const Database& database, const Scene& scene) {
  Statement row = database.prepare(
      "SELECT simulated_seconds, agent_steps, state_hash, waiting, present, departed, last_exit_time, "
      "peak_density FROM summary");
  if (!row.next_row()) {
    return std::nullopt;
  }
  Summary summary{.simulated_seconds = row.real(0),
                  .agent_steps = static_cast<std::uint64_t>(row.integer(1)),
                  .state_hash = std::strtoull(row.text(2).c_str(), nullptr, 16),
                  .people = headcount(row, 3),
                  .exits = std::vector<std::int64_t>(scene.exits.size()),
                  .last_exit_time = row.is_null(6) ? std::nullopt : std::optional(row.real(6)),
                  .peak_density = row.real(7),
                  .stalls = {},
                  .seats_cleared = read_clearances(database, "seats", scene.seats),
                  .levels_cleared = read_clearances(database, "levels", scene.levels)};
  for (Statement exits = database.prepare("SELECT name, people FROM exits"); exits.next_row();) {
    summary.exits[index_of(scene.exits, exits.text(0))] = exits.integer(1);
  }
  // The file of a single-level run may lack the column `level`.
  Statement stalls =
      database.prepare(fmt::format("SELECT x, y, start, duration, people, {} FROM stalls ORDER BY id",
                                   scene.levels.size() > 1 ? "level" : "0"));
  while (stalls.next_row()) {
    summary.stalls.push_back({.position = {stalls.real(0), stalls.real(1)},
                              .level = checked_level(stalls.real(5), scene),
                              .start = stalls.real(2),
                              .duration = stalls.real(3),
                              .people = static_cast<int>(stalls.integer(4))});
  }
  summary.errands = read_errands(database, scene);
  summary.journeys = read_journeys(database);
  summary.risk = assess(scene, read_samples(database, scene), summary.journeys);
  return summary;
}

}  // namespace

bool looks_like_run(const std::filesystem::path& file) {
  constexpr std::string_view magic = "SQLite format 3";
  std::array<std::uint8_t, header_bytes> start{};
  // Reading from a pipe would eat the start of a scene.
  if (std::error_code ignored; std::filesystem::is_regular_file(file, ignored)) {
    std::ifstream(file, std::ios::binary).read(reinterpret_cast<char*>(start.data()), header_bytes);
  }
  // The mark of its checksums gives away a run whose first bytes are damaged.
  return std::equal(magic.begin(), magic.end(), start.begin()) ||
         protection_of(start) == Protection::checksums;
}

RunReader::RunReader(const std::filesystem::path& file)
    : file_(file), database_(guarded(file, [&] { return open_run(file); })) {
  guarded(file_, [this] {
    read_scene();
    people_ = read_people(database_, scene_);
    read_channels();
    frame_count_ = database_.integer("SELECT first_frame + frames FROM chunks ORDER BY first_frame DESC");
  });
}

std::vector<Sample> RunReader::samples() const {
  return guarded(file_, [this] { return read_samples(database_, scene_); });
}

std::vector<Edit> RunReader::edits() const {
  return guarded(file_, [this] { return read_edits(database_, scene_); });
}

std::optional<Summary> RunReader::summary() const {
  return guarded(file_, [this] { return read_summary(database_, scene_); });
}

std::vector<MapCell> RunReader::map_cells() const {
  return guarded(file_, [this] { return read_map_cells(database_, scene_); });
}

void RunReader::visit_maps(const std::function<void(const RiskMap&)>& visit) const {
  const std::size_t cells = map_cells().size();
  for (const double start : guarded(file_, [this] { return read_map_starts(database_); })) {
    visit(guarded(file_, [&] { return read_map(database_, scene_, start, cells); }));
  }
}

std::optional<std::vector<LoadedStretch>> RunReader::barrier_loads(double time) const {
  return guarded(file_, [&] { return read_barrier_map(database_, scene_, time); });
}

Script RunReader::script() const {
  Script script{.edits = edits(), .branches = branches_};
  if (const std::optional<Summary> end = summary()) {
    script.last_step = std::llround(end->simulated_seconds / scene_.time_step);
  }
  return script;
}

std::optional<StoredCheckpoint> RunReader::checkpoint(std::int64_t step) const {
  std::optional<StoredCheckpoint> found;
  try {
    found = read_checkpoint(database_, step);
  } catch (const DamagedData& damage) {
    throw UnfitCheckpoint(fmt::format("it is damaged ({})", damage.what()));
  }
  if (found) {
    Checkpoint& state = found->state;
    const double time = static_cast<double>(state.step) * scene_.time_step;
    state.samples = samples();
    std::erase_if(state.samples, [&](const Sample& sample) { return sample.time > time; });
    state.edits = edits();
    std::erase_if(state.edits, [&](const Edit& edit) { return edit.step >= state.step; });
  }
  return found;
}

std::int64_t RunReader::last_checkpoint_step() const {
  return guarded(file_, [this] {
    return database_.has_table("checkpoint_parts") ? database_.integer("SELECT max(step) FROM checkpoints")
                                                   : 0;
  });
}

void RunReader::copy_to(const std::filesystem::path& file) const {
  guarded(file_, [&] { database_.copy_to(file); });
}

bool RunReader::has_checksums() const {
  return guarded(file_, [this] { return database_.has_checksums(); });
}

double RunReader::frame_time(std::int64_t index) const {
  return static_cast<double>(index * steps_per_frame(scene_)) * scene_.time_step;
}

std::vector<RecordedAgent> RunReader::frame(std::int64_t index) {
  if (index < 0 || index >= frame_count_) {
    throw std::out_of_range(fmt::format("frame {} is not among the run's {}", index, frame_count_));
  }
  if (!recent_[0].holds(index)) {
    std::swap(recent_[0], recent_[1]);
  }
  if (!recent_[0].holds(index)) {
    recent_[0] = guarded(file_, [&] { return read_chunk(index); });
  }
  const QuantisedFrame stored =
      extract_frame(recent_[0].chunk, static_cast<int>(index - recent_[0].first_frame));
  const std::vector<double> x = values(stored, x_channel.name);
  const std::vector<double> y = values(stored, y_channel.name);
  const std::vector<double> load = values(stored, load_channel.name);
  const std::vector<double> level = values(stored, level_channel.name);
  const std::vector<double> height = values(stored, height_channel.name);
  const std::vector<double> policy = values(stored, policy_channel.name);
  const auto last_policy = static_cast<double>(steering_names().size() - 1);
  const bool has_policy = adapts(first_scene());
  std::vector<RecordedAgent> recorded_agents(stored.ids.size());
  guarded(file_, [&] {
    for (std::size_t row = 0; row < recorded_agents.size(); ++row) {
      recorded_agents[row] = {
          .id = stored.ids[row],
          .position = {x[row], y[row]},
          .load = load[row],
          .level = checked_level(level[row], scene_),
          .height = height[row],
          .policy = has_policy ? static_cast<int>(std::clamp(policy[row], 0.0, last_policy)) : -1};
    }
  });
  return recorded_agents;
}

std::vector<double> RunReader::values(const QuantisedFrame& stored, std::string_view channel) const {
  std::vector<double> result(stored.ids.size());
  const auto found = std::ranges::find(channels_, channel, &StoredChannel::name);
  if (found != channels_.end()) {
    std::ranges::transform(stored.columns[found - channels_.begin()], result.begin(),
                           [&](std::int32_t quanta) { return quanta * found->quantum; });
  }
  return result;
}

void RunReader::read_scene() {
  Statement row = database_.prepare("SELECT name, variant, scene FROM run");
  if (!row.next_row()) {
    throw DamagedData("it has no scene");
  }
  scene_ = parse_scene(row.text(2), {}, file_.string() + " (its scene)");
  scene_.name = row.text(0);
  scene_.variant = row.text(1);
  scene_.recipe = read_recipe(database_, file_, 0);
  branches_ = read_branches(database_, file_, scene_);
  if (!branches_.empty()) {
    first_scene_ = std::move(scene_);
    scene_ = merged_scene(*first_scene_, branches_);
  }
}

void RunReader::read_channels() {
  channels_.clear();
  Statement row = database_.prepare("SELECT quantum, differences FROM channels WHERE name = ?");
  for (const Channel& channel : channels_of(scene_, adapts(first_scene()))) {
    if (!row.bind(channel.name).next_row() || !std::isnormal(row.real(0)) || row.integer(1) < 0 ||
        row.integer(1) > most_differences) {
      throw DamagedData(fmt::format("channel '{}' is missing or malformed", channel.name));
    }
    channels_.push_back({std::string(channel.name), row.real(0), static_cast<int>(row.integer(1))});
  }
}

RunReader::LoadedChunk RunReader::read_chunk(std::int64_t index) const {
  Statement row = database_.prepare(
      "SELECT first_frame, frames, tracks FROM chunks WHERE first_frame <= ?1 AND ?1 < first_frame + frames "
      "ORDER BY first_frame DESC");
  if (!row.bind(index).next_row() || row.integer(1) > most_frames_in_chunk) {
    throw DamagedData(fmt::format("frame {} is missing", index));
  }
  LoadedChunk loaded{.first_frame = row.integer(0), .frames = static_cast<int>(row.integer(1)), .chunk = {}};
  Chunk& chunk = loaded.chunk;
  chunk.tracks = decode_tracks(row.blob(2), loaded.frames, people_.size());

  Statement column =
      database_.prepare("SELECT data FROM chunk_columns WHERE first_frame = ? AND channel = ?");
  for (const StoredChannel& channel : channels_) {
    if (!column.bind(loaded.first_frame, channel.name).next_row()) {
      throw DamagedData(fmt::format("frame {} lacks channel '{}'", index, channel.name));
    }
    chunk.columns.push_back(decode_column(column.blob(0), chunk.tracks, channel.differences));
  }
  return loaded;
}

}  // namespace crowdtide
