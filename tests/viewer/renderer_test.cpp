#include "viewer/draw/renderer.h"

#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "engine/density/density_grid.h"
#include "scene/load.h"
#include "viewer/feed/cuda_link.h"
#include "viewer/hud/theme.h"
#include "viewer/surround_log.h"

namespace crowdtide::viewer {
namespace {

using std::numbers::pi;

/// One renderer for all tests, because a software driver is slow to compile shaders.
struct Bench {
  Scene scene = parse_scene(R"toml(
    levels.ground.walkable = "POLYGON ((0 0, 40 0, 40 30, 0 30, 0 0))"
    exits.east.area = "POLYGON ((39 0, 40 0, 40 1, 39 1, 39 0))"
    crowds.all.positions = [[1, 1]])toml");
  std::shared_ptr<const DensityGrid> grid = std::make_shared<const DensityGrid>(scene, Barriers());
  Instance instance;
  Device device{instance};
  Renderer renderer{device, scene, {.shadow_map_size = 256}};
};

Bench* bench = nullptr;

Moment moment_of(const std::vector<Point>& places, glm::vec2 velocity = {}) {
  Moment moment{.time = 1.0, .max_extrapolation = 1.0, .id_count = places.size()};
  for (int id = 0; const glm::vec2 place : places) {
    moment.figures.push_back({place.x, place.y, 0.0f, id++, velocity.x, velocity.y});
  }
  moment.density =
      std::make_shared<const DensityMap>(DensityMap{bench->grid, bench->grid->map_of(moment.figures)});
  return moment;
}

/// A square lattice over the whole floor, with half a pitch left at the walls.
std::vector<Point> lattice(int per_metre) {
  std::vector<Point> places(40 * 30 * per_metre * per_metre);
  for (int i = 0; i < std::ssize(places); ++i) {
    places[i] = (Point(i % (40 * per_metre), i / (40 * per_metre)) + 0.5) / (1.0 * per_metre);
  }
  return places;
}

Pixels picture_of(const Moment& moment, double time, const View& view) {
  bench->renderer.run_prepass(moment, {.time = time, .colouring = Colouring::crowd});
  bench->renderer.draw(view, {.colouring = Colouring::crowd});
  return bench->renderer.read_pixels();
}

/// The centre of the pixels that have the first crowd's blue. NaN if there are none.
Point centre_of_blue(const Pixels& picture) {
  Point sum{};
  double count = 0.0;
  for (int i = 0; i < picture.size.x * picture.size.y; ++i) {
    const std::uint8_t* const rgb = &picture.bytes[4 * i];
    if (rgb[2] > 2 * rgb[0] + 25) {
      sum += Point(i % picture.size.x, i / picture.size.x) + 0.5;
      ++count;
    }
  }
  return sum / count;
}

void people_stand_where_the_state_says() {
  // Discs at 6 and 20 pixels a metre, and whole figures at 60.
  for (const double scale : {6.0, 20.0, 60.0}) {
    for (const Point place : {Point(21.0, 15.5), Point(18.25, 14.0)}) {
      CAPTURE(scale, place.x);
      const View view = plan_view({320, 240}, {20.0, 15.0, 0.0}, 0.0, 240 / scale);
      const Point expected(160 + (place.x - 20.0) * scale, 120 - (place.y - 15.0) * scale);
      CHECK(glm::distance(centre_of_blue(picture_of(moment_of({place}), 1.0, view)), expected) <
            std::max(0.7, 0.08 * scale));
    }
  }
}

void people_stand_where_a_pinhole_camera_sees_them() {
  // From 9 m south and 1 m up, looking level, with a focal length of 240 pixels.
  const View view = perspective_view({320, 240}, {20.0, 6.0, 1.0}, 0.0, 0.0, 0.5);
  Pixels picture = picture_of(moment_of({{23.0, 15.0}}), 1.0, view);
  std::fill_n(picture.bytes.begin(), picture.offset(0, 100), 0);  // The sky is blue too.
  CHECK(centre_of_blue(picture).x == Approx(160 + 240 * 3.0 / 9.0).margin(2.0));
}

void people_move_between_steps_and_leavers_vanish() {
  const View view = plan_view({320, 240}, {20.0, 15.0, 0.0}, 0.0, 12.0);
  Moment moment = moment_of({{20.0, 15.0}, {24.0, 18.0}}, {2.0f, 0.0f});
  moment.figures[1].id = -1;
  CHECK(glm::distance(centre_of_blue(picture_of(moment, 0.75, view)), Point(160 - 0.5 * 20, 120)) < 0.7);
}

void a_few_in_sight_are_found_among_thousands() {
  const View view = plan_view({320, 240}, {20.0, 15.0, 0.0}, 0.0, 12.0);
  std::vector<Point> places(5000, Point(1.0, 1.0));
  places[0] = {14.0, 15.0};
  places[31] = {22.0, 11.0};
  places[2048] = {25.0, 19.0};
  places[4999] = {23.0, 19.0};
  // Their mean is at (21, 16).
  CHECK(glm::distance(centre_of_blue(picture_of(moment_of(places), 1.0, view)), Point(180, 100)) < 0.7);
}

void density_is_true_beside_walls() {
  const std::vector<Point> places = lattice(2);
  // A corner, the middle of a wall, and the open floor.
  for (const int id : {0, 40, 30 * 80 + 40}) {
    CAPTURE(id);
    const PrepassResults found =
        bench->renderer.run_prepass(moment_of(places), {.time = 1.0, .followed = id});
    CHECK(found.density == Approx(4.0).epsilon(0.02));
    const auto near = [&](Point other) { return glm::distance(other, places[id]) <= 10.0; };
    CHECK(found.surround == std::ranges::count_if(places, near) - 1);
  }
}

void a_ray_picks_the_person_it_meets_first() {
  const Moment moment = moment_of({{20.0, 20.0}, {20.1, 12.0}, {22.0, 8.0}});
  const auto pick = [&](double x) {
    return bench->renderer
        .run_prepass(moment, {.time = 1.0, .pick = Pick{{{x, 0.0, 1.5}, {0.0, 1.0, 0.0}}, 0.3}})
        .picked;
  };
  CHECK(pick(20.0) == 1);
  CHECK(pick(22.2) == 2);
  CHECK(pick(21.0) == -1);
}

void draw_calls_do_not_grow_with_the_crowd() {
  const View view = perspective_view({64, 48}, {20.0, -60.0, 60.0}, 0.0, 0.7, 0.5);
  picture_of(moment_of({{20.0, 15.0}}), 1.0, view);
  const int for_one = bench->renderer.draw_calls();
  picture_of(moment_of(lattice(8)), 1.0, view);
  CHECK(bench->renderer.draw_calls() == for_one);
}

void the_overlay_follows_a_change_of_scale() {
  const float padding = ImGui::GetStyle().WindowPadding.x;
  for (const float scale : {2.0f, 3.0f, 1.0f}) {
    bench->renderer.set_overlay_scale(scale);
    CHECK(em() == 16.0f * scale);
    CHECK(ImGui::GetStyle().WindowPadding.x == padding * scale);
  }
}

/// The host stands in for CUDA: it writes the buffer and signals the timeline.
void a_shared_snapshot_is_read_in_turns() {
  VkDevice device = bench->device.handle();
  const VkSemaphoreTypeCreateInfo type{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO,
                                       .semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE};
  Moment moment{.time = 1.0, .id_count = 4, .density = moment_of({}).density};
  moment.shared = std::make_shared<SharedSnapshot>(
      SharedSnapshot{.buffer = Buffer(bench->device, figure_buffer_bytes(4), Residence::host),
                     .timeline = make(device, vkCreateSemaphore, vkDestroySemaphore,
                                      {.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, .pNext = &type}),
                     .capacity = 4});
  SharedSnapshot& shared = *moment.shared;
  const std::uint32_t count = 1;  // The second figure is stale, and must not be drawn.
  shared.buffer.write<std::uint32_t>({&count, 1});
  shared.buffer.write<Figure>(moment_of({{22.0, 15.0}, {17.0, 12.0}}).figures, figures_offset);
  const VkSemaphoreSignalInfo written{
      .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SIGNAL_INFO, .semaphore = shared.timeline, .value = ++shared.turn};
  REQUIRE(vkSignalSemaphore(device, &written) == VK_SUCCESS);

  for (const std::uint64_t expected_turn : {2, 3}) {
    const Pixels picture = picture_of(moment, 1.0, plan_view({320, 240}, {20.0, 15.0, 0.0}, 0.0, 12.0));
    CHECK(glm::distance(centre_of_blue(picture), Point(200, 120)) < 0.7);
    std::uint64_t reached = 0;
    vkGetSemaphoreCounterValue(device, shared.timeline, &reached);
    CHECK(reached == expected_turn);
  }
}

void memory_is_shared_only_on_one_able_device() {
  Adapter adapter = bench->device.adapter();
  Uuid another = adapter.uuid;
  another.back() ^= 1U;
  CHECK(why_not_shared(adapter, std::nullopt));
  CHECK(why_not_shared(adapter, another) == "CUDA and Vulkan use different devices");
  adapter.exports_semaphores = false;
  CHECK(why_not_shared(adapter, adapter.uuid));
  adapter.exports_semaphores = true;
  if (!why_not_shared(adapter, adapter.uuid)) {
    CHECK(Buffer(bench->device, 1000, Residence::exported).allocation_size >= 1000);
  }
}

TEST_CASE("the renderer shows the state, and the validation layers are silent", "[renderer]") {
  {
    Bench shared;
    bench = &shared;
    people_stand_where_the_state_says();
    people_stand_where_a_pinhole_camera_sees_them();
    people_move_between_steps_and_leavers_vanish();
    a_few_in_sight_are_found_among_thousands();
    density_is_true_beside_walls();
    a_ray_picks_the_person_it_meets_first();
    draw_calls_do_not_grow_with_the_crowd();
    the_overlay_follows_a_change_of_scale();
    a_shared_snapshot_is_read_in_turns();
    memory_is_shared_only_on_one_able_device();
    bench = nullptr;
  }
  CHECK(Instance::validation_messages() == 0);
}

TEST_CASE("the floor within a circle is a disc less its segments", "[surround]") {
  const Region floor = rectangle({{0.0, 0.0}, {40.0, 30.0}});
  CHECK(area_within(floor, {20.0, 15.0}, 10.0) == Approx(100.0 * pi));
  CHECK(area_within(floor, {20.0, 5.0}, 10.0) ==
        Approx(100.0 * pi - 50.0 * (2.0 * pi / 3.0 - std::sin(2.0 * pi / 3.0))));
  CHECK(area_within(floor, {20.0, 15.0}, 100.0) == Approx(1200.0));
}

}  // namespace
}  // namespace crowdtide::viewer
