#include "viewer/draw/density_buffers.h"

#include <vector>

#include "engine/density/density_grid.h"

namespace crowdtide::viewer {
namespace {

/// Tiles along the side of a page. Pages without floor share one, so a large and sparse site stays small.
constexpr int page_side = 16;

std::vector<std::int32_t> page_tiles(const Tiling& tiling, glm::ivec2 pages) {
  const int empty_page = pages.x * pages.y;
  std::vector<std::int32_t> table(empty_page, empty_page);
  const auto add_page = [&] { table.resize(table.size() + page_side * page_side, tiling.count()); };
  add_page();
  for (int tile = 0; tile < tiling.count(); ++tile) {
    const glm::ivec2 at = glm::ivec2(to_point(tiling.corner(tile))) + page_side;
    const int page = at.y / page_side * pages.x + at.x / page_side;
    if (table[page] == empty_page) {
      table[page] = static_cast<std::int32_t>(table.size());
      add_page();
    }
    table[table[page] + at.y % page_side * page_side + at.x % page_side] = tile;
  }
  return table;
}

Sheets sheets_of(const LevelLayout& layout, int level) {
  const std::vector<Point> offsets = layout.offsets(level);
  Sheets sheets{.offsets = glm::dvec4(offsets.front(), offsets.back()), .middle = {}};
  if (const std::optional<Flight>& flight = layout.scene().levels[level].flight) {
    const double at_origin = past_middle(*flight, {0.0, 0.0});
    sheets.middle = {past_middle(*flight, {1.0, 0.0}) - at_origin,
                     past_middle(*flight, {0.0, 1.0}) - at_origin, at_origin, 0.0};
  }
  return sheets;
}

}  // namespace

void DensityBuffers::show(const std::shared_ptr<const DensityMap>& map) {
  if (map == shown_) {
    return;
  }
  if (!shown_ || map->grid != shown_->grid) {
    set_grid(*map->grid, map->cells.size());
  }
  shown_ = map;
  staging_.write<float>(map->cells);
  const VkBufferCopy all{.size = staging_.size};
  bindings_->device().run([&](VkCommandBuffer commands) {
    vkCmdCopyBuffer(commands, staging_.handle, densities_.handle, 1, &all);
  });
}

void DensityBuffers::set_grid(const DensityGrid& grid, std::size_t cells) {
  const Tiling& tiling = grid.tiling();
  pages_ = glm::ivec2(tiling.columns(), tiling.rows()) / page_side + 3;
  for (int level = 0; level < std::ssize(grid.layout().scene().levels); ++level) {
    sheets_.at(level) = sheets_of(grid.layout(), level);
  }
  std::vector<glm::ivec2> ranges;
  for (const kernels::TileContents<1>& tile : grid.tiles()) {
    ranges.emplace_back(tile.first_wall.value, tile.end_wall.value);
  }
  std::vector<glm::vec4> walls;
  for (const Line& wall : grid.walls()) {
    walls.emplace_back(to_point(wall.from()), to_point(wall.to()));
  }

  const Device& device = bindings_->device();
  staging_ = Buffer(device, cells * sizeof(float), Residence::host);
  densities_ = Buffer(device, cells * sizeof(float), Residence::device);
  tile_pages_ = upload(device, page_tiles(tiling, pages_));
  wall_ranges_ = upload(device, ranges);
  walls_ = upload(device, walls);
  bindings_->set(Slot::densities, densities_);
  bindings_->set(Slot::tile_pages, tile_pages_);
  bindings_->set(Slot::wall_ranges, wall_ranges_);
  bindings_->set(Slot::walls, walls_);
}

}  // namespace crowdtide::viewer
