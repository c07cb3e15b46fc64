#include "recording/run_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "recording/chunk.h"
#include "recording/database.h"
#include "recording/edit_table.h"
#include "recording/format.h"
#include "recording/risk_rows.h"
#include "scene/population.h"

namespace crowdtide {
namespace {

/// Enough to keep simulating while a chunk is compressed: 60 MB with 70,000 people.
constexpr std::size_t most_queued_jobs = 16;
/// Samples go in with each chunk of frames, or by themselves when so many have gathered.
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

Database create_database(const std::filesystem::path& file) {
  std::filesystem::remove(file);
  return {file, Database::Access::write};
}

}  // namespace

/// The file itself, with the frames and samples that are not yet in it.
class RunWriter::Tables {
 public:
  Tables(const std::filesystem::path& file, const Scene& scene)
      : scene_(scene),
        population_(populate(scene)),
        channels_(channels_of(scene)),
        database_(create_database(file)) {
    database_.transaction([this] { write_header(); });
  }

  void add_frame(std::span<const Agent> agents) {
    frames_.push_back(quantise_frame(agents, channels_));
    if (frames_.size() == frames_per_chunk) {
      database_.transaction([this] {
        write_frames();
        write_samples();
      });
    }
  }

  void add_edit(const Edit& edit) {
    database_.transaction([&] {
      write_edit(database_, edit);
      if (const auto* more = std::get_if<AddPeople>(&edit.change)) {
        const std::size_t first = population_.people.size();
        add_people(scene_, more->crowd, more->count, static_cast<double>(edit.step) * scene_.time_step,
                   population_);
        write_people(first);
      }
    });
  }

  void add_samples(std::span<const Sample> samples) {
    samples_.insert(samples_.end(), samples.begin(), samples.end());
    if (samples_.size() >= most_pending_samples) {
      database_.transaction([this] { write_samples(); });
    }
  }

  void add_map(const RiskMap& map, std::span<const MapCell> cells) {
    database_.transaction([&] {
      if (!cells.empty()) {
        write_map_cells(database_, cells);
      }
      write_map(database_, map);
    });
  }

  void finish(const Summary& summary) {
    database_.transaction([&] {
      write_frames();
      write_samples();
      write_summary(summary);
    });
  }

 private:
  void write_header() {
    database_.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}",
                                  run_application_id, run_format_version, run_schema()));
    database_.execute(std::string(risk_schema()));
    database_.prepare("INSERT INTO run VALUES (?, ?, ?, ?, ?, ?, ?)")
        .run("Crowdtide " CROWDTIDE_VERSION, scene_.name, scene_.variant, scene_.resolved_text,
             scene_.origin.x, scene_.origin.y, scene_.record_rate);

    Statement channels = database_.prepare("INSERT INTO channels VALUES (?, ?, ?, ?)");
    for (const Channel& channel : channels_) {
      channels.run(channel.name, channel.unit, channel.quantum, channel.differences);
    }
    write_people(0);
    write_names("levels", scene_.levels);
    write_names("seats", scene_.seats);
  }

  void write_people(std::size_t first) {
    Statement people = database_.prepare("INSERT INTO people VALUES (?, ?, ?, ?, ?)");
    for (std::size_t id = first; id < population_.people.size(); ++id) {
      const Person& person = population_.people[id];
      people.run(id, scene_.crowds[person.crowd].name, person.radius, person.speed, person.due);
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

  void write_frames() {
    if (frames_.empty()) {
      return;
    }
    Chunk chunk = gather_chunk(frames_);
    database_.prepare("INSERT INTO chunks VALUES (?, ?, ?)")
        .run(frames_written_, frames_.size(), encode_tracks(chunk.tracks));
    Statement columns = database_.prepare("INSERT INTO chunk_columns VALUES (?, ?, ?)");
    for (std::size_t i = 0; i < channels_.size(); ++i) {
      const Channel& channel = channels_[i];
      columns.run(frames_written_, channel.name,
                  encode_column(std::move(chunk.columns[i]), chunk.tracks, channel.differences));
    }
    frames_written_ += frames_.size();
    frames_.clear();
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
  }

  Scene scene_;
  Population population_;
  std::vector<Channel> channels_;
  Database database_;
  std::size_t frames_written_ = 0;
  std::vector<QuantisedFrame> frames_;
  std::vector<Sample> samples_;
};

RunWriter::RunWriter(const std::filesystem::path& file, const Scene& scene)
    : tables_(std::make_unique<Tables>(file, scene)), worker_(most_queued_jobs) {}

RunWriter::~RunWriter() = default;

void RunWriter::add_frame(std::vector<Agent> agents) {
  worker_.post([this, agents = std::move(agents)] { tables_->add_frame(agents); });
}

void RunWriter::add_edit(const Edit& edit) {
  worker_.post([this, edit] { tables_->add_edit(edit); });
}

void RunWriter::update_samples(std::span<const Sample> samples) {
  const std::span<const Sample> fresh = samples.subspan(std::exchange(samples_taken_, samples.size()));
  if (!fresh.empty()) {
    worker_.post([this, copy = std::vector(fresh.begin(), fresh.end())] { tables_->add_samples(copy); });
  }
}

void RunWriter::add_map(RiskMap map, const std::function<std::vector<MapCell>()>& cells) {
  std::vector<MapCell> new_cells = std::exchange(has_map_cells_, true) ? std::vector<MapCell>() : cells();
  worker_.post(
      [this, map = std::move(map), new_cells = std::move(new_cells)] { tables_->add_map(map, new_cells); });
}

void RunWriter::finish(const Summary& summary) {
  worker_.post([this, summary] { tables_->finish(summary); });
  worker_.wait();
}

}  // namespace crowdtide
