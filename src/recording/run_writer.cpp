#include "recording/run_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "recording/chunk.h"
#include "recording/database.h"
#include "recording/format.h"
#include "recording/store/damage.h"
#include "recording/store/edit_table.h"
#include "recording/store/errand_table.h"
#include "recording/store/file_lock.h"
#include "recording/store/people_table.h"
#include "recording/store/risk_tables.h"
#include "recording/store/scene_table.h"
#include "scene/format/limits.h"
#include "scene/population.h"

namespace crowdtide {
namespace {

/// Enough to keep simulating while a chunk is compressed: 60 MB with 70,000 people.
constexpr std::size_t most_queued_jobs = 16;
/// Samples are written with each chunk of frames, or on their own once this many are pending.
constexpr std::size_t most_pending_samples = 32;

template <auto value>
Column quantise(std::span<const Agent> agents, double quantum) {
  const double scale = 1.0 / quantum;
  Column column(agents.size());
  for (std::size_t i = 0; i < agents.size(); ++i) {
    column[i] = static_cast<std::int32_t>(std::lrint(value(agents[i]) * scale));
  }
  return column;
}

struct ChannelSource {
  Channel channel;
  Column (*quantise)(std::span<const Agent>, double quantum);
};

constexpr std::array channel_sources = {
    ChannelSource{x_channel, quantise<[](const Agent& agent) { return agent.position.x; }>},
    ChannelSource{y_channel, quantise<[](const Agent& agent) { return agent.position.y; }>},
    ChannelSource{load_channel, quantise<[](const Agent& agent) { return agent.load; }>},
    ChannelSource{level_channel, quantise<[](const Agent& agent) { return agent.level; }>},
    ChannelSource{height_channel, quantise<[](const Agent& agent) { return agent.height; }>},
    ChannelSource{policy_channel, quantise<[](const Agent& agent) { return agent.policy; }>},
};

QuantisedFrame quantise_frame(std::span<const Agent> agents, std::span<const Channel> channels) {
  QuantisedFrame frame;
  frame.ids.reserve(agents.size());
  for (const Agent& agent : agents) {
    frame.ids.push_back(agent.id);
  }
  for (const Channel& channel : channels) {
    const auto supplies = [&](const ChannelSource& source) { return source.channel.name == channel.name; };
    frame.columns.push_back(
        std::ranges::find_if(channel_sources, supplies)->quantise(agents, channel.quantum));
  }
  return frame;
}

/// The number of frames up to and including a step.
std::int64_t frames_by(std::int64_t step, const Scene& scene) {
  const std::int64_t frame_steps = steps_per_frame(scene);
  return frame_steps > 0 ? step / frame_steps + 1 : 0;
}

/// Tables whose rows have the `time` of their sample.
constexpr std::array sample_tables = {"samples", "readings", "risk_samples", "risk_peaks", "barrier_peaks"};
/// Tables that only a finished run has rows in.
constexpr std::array closing_tables = {"summary", "exits", "stalls", "journeys"};

}  // namespace

/// The open run file, with the frames and samples that are waiting to be written.
class RunWriter::Tables {
 public:
  /// At step 0 the file must be new.
  Tables(const std::filesystem::path& file, const Scene& scene, Population population, std::int64_t step,
         const Script& script)
      : file_(file),
        scene_(scene),
        population_(std::move(population)),
        channels_(channels_of(scene, adapts(scene))),
        lock_(file),
        database_(file, Database::Access::write) {
    if (step > 0) {
      database_.verify();
    }
    database_.add_checksums();
    database_.transaction([&] {
      if (step == 0) {
        write_header();
      } else {
        rewind(step);
      }
      write_script(script, step);
    });
    // From now on only a commit touches the file, so only a commit has to wait for readers.
    database_.execute("PRAGMA cache_spill = OFF");
  }

  /// Does a job and commits it. If a reader blocks that, the commit is left to the worker's next job.
  void run(const std::function<void()>& job, Worker& worker) {
    try {
      job();
      database_.commit([&] { return worker.has_backlog(); });
    } catch (const DamagedData& damage) {
      throw damage_error(file_, damage);
    }
  }

  void add_frame(std::span<const Agent> agents) {
    frames_.push_back(quantise_frame(agents, channels_));
    if (frames_.size() == frames_per_chunk) {
      database_.stage([this] {
        write_frames();
        write_samples();
      });
      frames_written_ += frames_.size();
      frames_.clear();
    }
  }

  void add_edit(const Edit& edit) {
    database_.stage([&] {
      if (++edits_.made > edits_.stored) {
        write_edit(database_, edit);
      }
      if (const auto* more = std::get_if<AddPeople>(&edit.change)) {
        const std::size_t first = population_.people.size();
        add_people(scene_, more->crowd, more->count, static_cast<double>(edit.step) * scene_.time_step,
                   population_);
        write_people(database_, scene_, population_, first);
      }
    });
  }

  /// Stores a branch. It also rewrites the last sample, which the branch may have amended.
  void add_branch(const Branch& branch, const Population& population, const Sample& last) {
    scene_ = branch.scene;
    population_ = population;
    database_.stage([&] {
      if (++branches_.made > branches_.stored) {
        write_branch(database_, file_, branches_.made, branch);
      }
      write_people(database_, scene_, population_);
      write_samples();
      erase_samples_from(last.time);
      samples_.push_back(last);
      write_samples();
    });
  }

  void add_checkpoint(const StoredCheckpoint& checkpoint) {
    database_.stage([&] {
      if (checkpoint.state.step > 0) {
        write_frames();
        write_samples();
      }
      write_checkpoint(database_, checkpoint);
    });
  }

  void add_samples(std::span<const Sample> samples) {
    samples_.insert(samples_.end(), samples.begin(), samples.end());
    if (samples_.size() >= most_pending_samples) {
      database_.stage([this] { write_samples(); });
    }
  }

  void add_map(const RiskMap& map, std::span<const MapCell> cells) {
    database_.stage([&] {
      if (!cells.empty()) {
        write_map_cells(database_, cells);
      }
      write_map(database_, map);
    });
  }

  void finish(const Summary& summary) {
    database_.stage([&] {
      write_frames();
      write_samples();
      write_summary(summary);
      erase_large_passing_checkpoint(database_);
    });
  }

 private:
  /// How many of a script's edits, or of its branches, have been made and how many are in the file.
  struct Count {
    std::size_t made = 0;
    std::size_t stored = 0;
  };

  void write_header() {
    database_.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}",
                                  run_application_id, plain_run_version, run_schema()));
    database_.execute(fmt::format("{}{}", risk_schema(), barrier_schema()));
    database_.prepare("INSERT INTO run VALUES (?, ?, ?, ?, ?, ?, ?)")
        .run("Crowdtide " CROWDTIDE_VERSION, scene_.name, scene_.variant, scene_.resolved_text,
             scene_.origin.x, scene_.origin.y, scene_.record_rate);

    Statement channels = database_.prepare("INSERT INTO channels VALUES (?, ?, ?, ?)");
    for (const Channel& channel : channels_) {
      channels.run(channel.name, channel.unit, channel.quantum, channel.differences);
    }
    add_attribute_columns(database_);
    write_people(database_, scene_, population_);
    write_names("levels", scene_.levels);
    write_names("seats", scene_.seats);
    write_recipe(database_, file_, 0, scene_.recipe);
  }

  void rewind(std::int64_t step) {
    database_.execute(std::string(barrier_schema()));
    channels_ =
        channels_of(scene_, database_.integer("SELECT count(*) FROM channels WHERE name = 'policy'") > 0);
    write_errands(database_, scene_, {});
    const auto frames = static_cast<std::size_t>(frames_by(step, scene_));
    frames_written_ = frames / frames_per_chunk * frames_per_chunk;
    read_last_frames(frames - frames_written_);
    for (const char* table : {"chunks", "chunk_columns"}) {
      database_.prepare(fmt::format("DELETE FROM {} WHERE first_frame >= ?", table)).run(frames_written_);
    }
    write_frames();
    const double later = (static_cast<double>(step) + 0.5) * scene_.time_step;
    erase_samples_from(later);
    for (const char* table : {"maps", "barrier_maps"}) {
      database_.prepare(fmt::format("DELETE FROM {} WHERE time >= ?", table)).run(later);
    }
    for (const char* table : closing_tables) {
      database_.execute(fmt::format("DELETE FROM {}", table));
    }
    database_.execute(
        "UPDATE levels SET cleared = NULL; UPDATE seats SET cleared = NULL; DELETE FROM people");
    add_attribute_columns(database_);
    write_people(database_, scene_, population_);
    erase_checkpoints_after(database_, step);
  }

  void erase_samples_from(double time) {
    for (const char* table : sample_tables) {
      database_.prepare(fmt::format("DELETE FROM {} WHERE time >= ?", table)).run(time);
    }
  }

  /// Reloads the first `count` frames of the unfinished chunk, so that it can be completed.
  void read_last_frames(std::size_t count) {
    if (count == 0) {
      return;
    }
    Statement row =
        database_.prepare("SELECT frames, tracks FROM chunks WHERE first_frame = ? AND frames >= ?");
    if (!row.bind(frames_written_, count).next_row()) {
      throw DamagedData("the frames before its checkpoint are missing");
    }
    Chunk chunk{decode_tracks(row.blob(1), frames_per_chunk, limits::people), {}};
    Statement column =
        database_.prepare("SELECT data FROM chunk_columns WHERE first_frame = ? AND channel = ?");
    for (const Channel& channel : channels_) {
      if (!column.bind(frames_written_, channel.name).next_row()) {
        throw DamagedData(fmt::format("its last frames lack channel '{}'", channel.name));
      }
      chunk.columns.push_back(decode_column(column.blob(0), chunk.tracks, channel.differences));
    }
    for (std::size_t frame = 0; frame < count; ++frame) {
      frames_.push_back(extract_frame(chunk, static_cast<int>(frame)));
    }
  }

  /// Stores the whole script, although only the part before `step` has been carried out.
  void write_script(const Script& script, std::int64_t step) {
    database_.execute(
        "DELETE FROM edits; DELETE FROM branches; DELETE FROM recipes WHERE branch > 0;"
        "DELETE FROM overrides WHERE branch > 0");
    for (const Edit& edit : script.edits) {
      write_edit(database_, edit);
      edits_ = {edits_.made + (edit.step < step ? 1 : 0), edits_.stored + 1};
    }
    for (const Branch& branch : script.branches) {
      branches_ = {branches_.made + (branch.step < step ? 1 : 0), branches_.stored + 1};
      write_branch(database_, file_, branches_.stored, branch);
    }
  }

  template <class Thing>
  void write_names(std::string_view table, const std::vector<Thing>& things) {
    Statement rows = database_.prepare(fmt::format("INSERT INTO {} VALUES (?, ?, NULL)", table));
    for (int id = 0; const Thing& thing : things) {
      rows.run(id++, thing.name);
    }
  }

  void write_clearances(std::string_view table, std::span<const std::optional<double>> times) {
    Statement rows = database_.prepare(fmt::format("UPDATE {} SET cleared = ? WHERE id = ?", table));
    for (int id = 0; const std::optional<double>& time : times) {
      rows.run(time, id++);
    }
  }

  /// Writes the pending frames as a chunk. A partial chunk is overwritten once it has grown.
  void write_frames() {
    if (frames_.empty()) {
      return;
    }
    Chunk chunk = gather_chunk(frames_);
    database_.prepare("REPLACE INTO chunks VALUES (?, ?, ?)")
        .run(frames_written_, frames_.size(), encode_tracks(chunk.tracks));
    Statement columns = database_.prepare("REPLACE INTO chunk_columns VALUES (?, ?, ?)");
    for (std::size_t i = 0; i < channels_.size(); ++i) {
      const Channel& channel = channels_[i];
      columns.run(frames_written_, channel.name,
                  encode_column(std::move(chunk.columns[i]), chunk.tracks, channel.differences));
    }
  }

  void write_samples() {
    Statement samples = database_.prepare("INSERT INTO samples VALUES (?, ?, ?, ?, ?)");
    Statement areas = database_.prepare("INSERT INTO readings VALUES (?, ?, ?, ?, ?, NULL, NULL)");
    Statement lines = database_.prepare("INSERT INTO readings VALUES (?, ?, NULL, NULL, NULL, ?, ?)");
    for (const Sample& sample : samples_) {
      const Headcount& people = sample.people;
      samples.run(sample.time, people.waiting, people.present, people.left, sample.queued_outside);
      for (std::size_t i = 0; i < sample.readings.size(); ++i) {
        const Measurement& measurement = scene_.measurements[i];
        const Reading& reading = sample.readings[i];
        if (measurement.line) {
          lines.run(sample.time, measurement.name, reading.forward, reading.backward);
        } else {
          areas.run(sample.time, measurement.name, reading.people, reading.density, reading.mean_speed);
        }
      }
    }
    write_risk_samples(database_, scene_, samples_);
    samples_.clear();
  }

  void write_summary(const Summary& summary) {
    database_.prepare("INSERT INTO summary VALUES (?, ?, ?, ?, ?, ?, ?, ?)")
        .run(summary.simulated_seconds, summary.agent_steps, fmt::format("{:016x}", summary.state_hash),
             summary.people.waiting, summary.people.present, summary.people.left, summary.last_exit_time,
             summary.peak_density);

    Statement exits = database_.prepare("INSERT INTO exits VALUES (?, ?, ?)");
    for (std::size_t i = 0; i < summary.exits.size(); ++i) {
      exits.run(i, scene_.exits[i].name, summary.exits[i]);
    }

    Statement stalls = database_.prepare("INSERT INTO stalls VALUES (?, ?, ?, ?, ?, ?, ?)");
    for (int id = 0; const Stall& stall : summary.stalls) {
      stalls.run(id++, stall.position.x, stall.position.y, stall.start, stall.duration, stall.people,
                 stall.level);
    }
    write_clearances("levels", summary.levels_cleared);
    write_clearances("seats", summary.seats_cleared);
    write_journeys(database_, summary.journeys);
    write_errands(database_, scene_, summary.errands);
  }

  std::filesystem::path file_;
  Scene scene_;
  Population population_;
  std::vector<Channel> channels_;
  FileLock lock_;
  Database database_;
  Count edits_;
  Count branches_;
  std::size_t frames_written_ = 0;  ///< Counts only the frames in full chunks.
  std::vector<QuantisedFrame> frames_;
  std::vector<Sample> samples_;
};

RunWriter::RunWriter(const std::filesystem::path& file, const Scene& scene) : worker_(most_queued_jobs) {
  Population population = populate(scene);
  remove_run(file);
  tables_ = std::make_unique<Tables>(file, scene, std::move(population), 0, Script());
}

RunWriter::RunWriter(const std::filesystem::path& file, const Simulation& simulation, const Script& script)
    : worker_(most_queued_jobs) {
  if (simulation.step() == 0) {
    remove_run(file);
  } else {
    frames_taken_ = frames_by(simulation.step(), simulation.scene());
    samples_taken_ = simulation.samples().size();
  }
  try {
    tables_ = std::make_unique<Tables>(file, simulation.scene(), simulation.population(), simulation.step(),
                                       script);
  } catch (const DamagedData& damage) {
    throw damage_error(file, damage);
  }
}

RunWriter::~RunWriter() = default;

void RunWriter::post(std::function<void()> job) {
  worker_.post([this, job = std::move(job)] { tables_->run(job, worker_); });
}

void RunWriter::add_frame(std::vector<Agent> agents) {
  ++frames_taken_;
  post([this, agents = std::move(agents)] { tables_->add_frame(agents); });
}

void RunWriter::add_edit(const Edit& edit) {
  checkpointer_.forget();
  post([this, edit] { tables_->add_edit(edit); });
}

void RunWriter::add_branch(const Simulation& simulation) {
  checkpointer_.forget();
  post([this, branch = Branch{simulation.step(), simulation.scene()}, population = simulation.population(),
        last = simulation.samples().back()] { tables_->add_branch(branch, population, last); });
}

void RunWriter::update_samples(std::span<const Sample> samples) {
  const std::span<const Sample> fresh = samples.subspan(std::exchange(samples_taken_, samples.size()));
  if (!fresh.empty()) {
    post([this, copy = std::vector(fresh.begin(), fresh.end())] { tables_->add_samples(copy); });
  }
}

void RunWriter::add_map(RiskMap map, const std::function<std::vector<MapCell>()>& cells) {
  std::vector<MapCell> new_cells = std::exchange(has_map_cells_, true) ? std::vector<MapCell>() : cells();
  post([this, map = std::move(map), new_cells = std::move(new_cells)] { tables_->add_map(map, new_cells); });
}

void RunWriter::update_checkpoints(const Simulation& simulation) {
  if (std::optional<StoredCheckpoint> checkpoint = checkpointer_.visit(simulation)) {
    post([this, checkpoint = std::move(checkpoint)] { tables_->add_checkpoint(*checkpoint); });
  }
}

std::int64_t RunWriter::next_step(const Simulation& simulation) const {
  const std::int64_t frame_steps = steps_per_frame(simulation.scene());
  const std::int64_t checkpoint = checkpointer_.next_step(simulation);
  return frame_steps > 0 ? std::min(frames_taken_ * frame_steps, checkpoint) : checkpoint;
}

void RunWriter::suspend(Simulation& simulation) {
  post([this, checkpoint = Checkpointer::take_last(simulation)] { tables_->add_checkpoint(checkpoint); });
  worker_.wait();
}

void RunWriter::finish(const Summary& summary) {
  post([this, summary] { tables_->finish(summary); });
  worker_.wait();
}

void remove_run(const std::filesystem::path& file) {
  prepare_to_replace_run(file);
  std::filesystem::remove(file);
}

}  // namespace crowdtide
