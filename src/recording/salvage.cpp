#include "recording/salvage.h"

#include <fmt/core.h>

#include <array>
#include <fstream>
#include <vector>

#include "recording/database.h"
#include "recording/export/drafts.h"
#include "recording/export/output_file.h"
#include "recording/format.h"
#include "recording/run_reader.h"
#include "recording/store/page_checksums.h"
#include "recording/store/people_table.h"
#include "recording/store/risk_tables.h"
#include "recording/store/standard_error.h"

namespace crowdtide {
namespace {

void copy_writable(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::filesystem::copy_file(from, to);
  std::filesystem::permissions(to, std::filesystem::perms::owner_write, std::filesystem::perm_options::add);
}

/// Copies a file, with the journal that undoes a killed run's last transaction. It leaves out a partial last
/// page, which SQLite would pad with zeros and read as rows.
void copy_whole_pages(const std::filesystem::path& from, const std::filesystem::path& to) {
  copy_writable(from, to);
  std::filesystem::resize_file(to, std::filesystem::file_size(to) / page_bytes * page_bytes);
  if (const std::filesystem::path journal = from.string() + "-journal"; std::filesystem::exists(journal)) {
    copy_writable(journal, to.string() + "-journal");
  }
}

/// Repairs each page that has one flipped bit. Other damaged pages go on failing their checksums.
void repair_pages(const std::filesystem::path& file) {
  std::fstream stream(file, std::ios::binary | std::ios::in | std::ios::out);
  std::array<std::uint8_t, page_bytes> page{};
  char* const bytes = reinterpret_cast<char*>(page.data());
  for (std::streamoff offset = 0; stream.seekg(offset).read(bytes, page_bytes); offset += page_bytes) {
    if (offset == 0 && protection_of(std::span(page).first<header_bytes>()) != Protection::checksums) {
      return;
    }
    if (repair_flipped_bit(page) && !stream.seekp(offset).write(bytes, page_bytes).flush()) {
      throw std::runtime_error("cannot write " + file.string());
    }
  }
}

/// Drops all frames from the first unreadable chunk on, and the samples whose rows may be incomplete.
void drop_incomplete_tail(Database& database, const std::filesystem::path& file,
                          const std::vector<std::string_view>& cut) {
  std::int64_t frames = 0;
  RunReader run(file);
  try {
    for (; frames < run.frame_count(); frames += frames_per_chunk) {
      static_cast<void>(run.frame(frames));
    }
  } catch (const InputError&) {
    database.execute(fmt::format("DELETE FROM chunks WHERE first_frame >= {}", frames));
  }
  database.execute("DELETE FROM chunk_columns WHERE first_frame NOT IN (SELECT first_frame FROM chunks)");
  for (const std::string_view table : cut) {
    database.execute(
        fmt::format("DELETE FROM samples WHERE time >= (SELECT ifnull(max(time), 0) FROM {})", table));
  }
  for (const char* table :
       {"readings", "risk_samples", "risk_peaks", "barrier_peaks", "maps", "barrier_maps"}) {
    database.execute(
        fmt::format("DELETE FROM {} WHERE time > (SELECT ifnull(max(time), -1) FROM samples)", table));
  }
}

void rebuild(const std::filesystem::path& damaged, const std::filesystem::path& copy,
             const std::filesystem::path& file) {
  Database source(copy, Database::Access::read);
  // With this, SQLite overlooks that the file is shorter than its header says.
  source.execute("PRAGMA writable_schema = ON");
  const std::int64_t version = source.integer("PRAGMA user_version");
  if (source.integer("PRAGMA application_id") != run_application_id) {
    throw DamagedData("it is not a Crowdtide run");
  }
  if (version > run_format_version) {
    throw InputError(Fault{{damaged.string(), 0, ""},
                           fmt::format("the run has format version {}, and this program reads up to {}",
                                       version, run_format_version),
                           "Use a newer Crowdtide"});
  }
  Database database(file, Database::Access::write);
  database.add_checksums();
  database.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}{}{}",
                               run_application_id, version, run_schema(), risk_schema(), barrier_schema()));
  add_attribute_columns(database);
  const auto is_whole = [&](std::string_view table) {
    return !source.has_table(table) || database.take_rows(source, table);
  };
  std::vector<std::string_view> cut;
  database.transaction([&] {
    for (const char* table :
         {"run", "people", "channels", "levels", "seats", "edits", "branches", "recipes", "overrides"}) {
      if (!is_whole(table)) {
        throw DamagedData(fmt::format("its table '{}' is lost", table));
      }
    }
    for (const char* table : {"samples", "readings", "risk_samples", "risk_peaks", "barrier_peaks"}) {
      if (!is_whole(table)) {
        cut.emplace_back(table);
      }
    }
    is_whole("chunks");
    is_whole("chunk_columns");
    if (is_whole("map_cells")) {
      is_whole("maps");
      is_whole("barrier_maps");
    }
    database.execute("UPDATE levels SET cleared = NULL; UPDATE seats SET cleared = NULL");
  });
  drop_incomplete_tail(database, file, cut);
  if (!source.has_checksums()) {
    write_to_standard_error(
        fmt::format("warning: {} has no valid checksums, so some of the rows that were kept may be wrong\n",
                    damaged.string()));
  }
}

}  // namespace

void salvage_run(const std::filesystem::path& damaged, const std::filesystem::path& file) {
  if (!looks_like_run(damaged)) {
    throw InputError(Fault{{damaged.string(), 0, ""}, "this is not a Crowdtide run", "Check the path"});
  }
  write_whole_file(file, [&](const std::filesystem::path& draft) {
    const Draft copy(file.string() + "-source");
    try {
      copy_whole_pages(damaged, copy.file());
      repair_pages(copy.file());
      rebuild(damaged, copy.file(), draft);
    } catch (const DamagedData& damage) {
      throw InputError(Fault{{damaged.string(), 0, ""},
                             fmt::format("nothing can be saved of it ({})", damage.what()),
                             "Copy it again from its source, or run the scene again"});
    }
  });
}

}  // namespace crowdtide
