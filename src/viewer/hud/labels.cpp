#include "viewer/hud/labels.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string_view>

#include "viewer/draw/crowd_prepass.h"
#include "viewer/draw/floor_map.h"
#include "viewer/hud/theme.h"
#include "viewer/mesh/site_mesh.h"

namespace crowdtide::viewer {
namespace {

/// The range of labels in first person, in metres. They show through walls, so distant ones would mislead.
constexpr double reach_on_foot = 45.0;

struct Label {
  std::string text;
  std::string_view table;  ///< Its key in the scene file, which the copies of a thing share.
  Point anchor;            ///< Pixels.
  double range;            ///< Metres from the eye.
  Colour colour;
};

Point centre_of(const Region& region) {
  const Box box = bounds(region);
  return 0.5 * (box.min + box.max);
}

bool overlap(const Box& a, const Box& b) {
  return a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y;
}

/// Returns the labels that are within the picture, the most urgent first.
std::vector<Label> labels_of(const Scene& scene, const Barriers& barriers, std::span<const GroupState> groups,
                             const Cutaway& cutaway, const View& view) {
  std::vector<Label> labels;
  const auto add = [&](const Sited& thing, Point place, const std::string& state, Colour colour) {
    const glm::dvec3 point = on_floor(scene, thing.level, place) + glm::dvec3(0.0, 0.0, barrier_height);
    const std::optional<Point> anchor = view.to_pixel(point);
    const double range = glm::distance(point, view.eye);
    if (cutaway.hides(scene, thing.level) || !anchor || !overlap({{}, view.size}, {*anchor, *anchor}) ||
        (view.hidden >= 0 && range > reach_on_foot)) {
      return;
    }
    const Label label{thing.name + state, thing.source.key, *anchor, range, colour};
    const auto copy = std::ranges::find_if(
        labels, [&](const Label& other) { return other.table == label.table && other.colour == colour; });
    if (copy == labels.end()) {
      labels.push_back(label);
    } else if (range < copy->range) {
      *copy = label;
    }
  };
  const auto add_gates = [&](bool closed, const char* state, Colour colour) {
    for (std::size_t i = 0; i < barriers.gates.size(); ++i) {
      if (barriers.gates[i] == closed) {
        add(scene.gates[i], middle(scene.gates[i].line), state, colour);
      }
    }
  };
  add_gates(true, " · closed", closed_colour);
  for (std::size_t i = 0; i < groups.size(); ++i) {
    const std::string reason(groups[i].errand ? reason_for(groups[i].errand->outcome) : "");
    add(scene.groups[i], groups[i].path.front(), reason.empty() ? "" : " · no path: " + reason,
        category_colour(scene.groups[i].crowd));
  }
  for (const Exit& exit : scene.exits) {
    for (const Polygon& part : exit.area) {
      add(exit, centre_of({part}), " · exit", exit_colour);
    }
  }
  add_gates(false, " · open", open_colour);
  for (std::size_t i = 0; i < barriers.obstacles.size(); ++i) {
    if (barriers.obstacles[i]) {
      add(scene.obstacles[i], centre_of(scene.obstacles[i].area), "", obstacle_colour);
    }
  }
  return labels;
}

void draw_label(const Label& label, glm::vec2 anchor, const Box& box) {
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  const glm::vec2 corner = box.min;
  const glm::vec2 size = box.max - box.min;
  const glm::vec2 foot =
      glm::clamp(anchor, corner + glm::vec2(0.5f * em(), 0.0f), corner + size - glm::vec2(0.5f * em(), 0.0f));
  list.AddLine(to_im(anchor), to_im(foot), to_ink(card_colour, card_opacity), 0.08f * em());
  list.AddCircleFilled(to_im(anchor), 0.17f * em(), to_ink(card_colour));
  card(corner, size);
  list.AddCircleFilled(to_im(corner + glm::vec2(0.7f * em(), 0.5f * size.y)), 0.25f * em(),
                       to_ink(label.colour));
  write(Font::small, corner + em() * glm::vec2(1.25f, 0.25f), text_colour, label.text);
}

}  // namespace

void stroke_barriers(const Scene& scene, const Barriers& barriers, const Cutaway& cutaway, const View& view) {
  const auto stroke = [&](const Segment& line, int level) {
    if (cutaway.hides(scene, level)) {
      return;
    }
    const ImVec2 from = to_im(*view.to_pixel(on_floor(scene, level, line.from)));
    const ImVec2 to = to_im(*view.to_pixel(on_floor(scene, level, line.to)));
    ImGui::GetBackgroundDrawList()->AddLine(from, to, to_ink(text_colour), 0.36f * em());
    ImGui::GetBackgroundDrawList()->AddLine(from, to, to_ink(closed_colour), 0.2f * em());
  };
  for (std::size_t i = 0; i < barriers.gates.size(); ++i) {
    if (barriers.gates[i]) {
      stroke(scene.gates[i].line, scene.gates[i].level);
    }
  }
  for (const AddBarrier& barrier : barriers.added) {
    stroke(barrier.line, barrier.level);
  }
}

void stroke_loads(const Scene& scene, std::span<const LoadedStretch> stretches, const Cutaway& cutaway,
                  const View& view) {
  const auto stroke = [&](const LoadedStretch& stretch, Colour colour, float pixels) {
    // A plan looks straight down, so the height does not matter.
    const auto pixel_of = [&](Point place) { return glm::vec2(*view.to_pixel({place, 0.0})); };
    const Segment band = load_band(stretch.face);
    const glm::vec2 from = pixel_of(band.from);
    const glm::vec2 to = pixel_of(band.to);
    // Half a pixel more at each end closes the seams between stretches.
    const glm::vec2 overhang = 0.5f * glm::normalize(to - from);
    ImGui::GetBackgroundDrawList()->AddLine(to_im(from - overhang), to_im(to + overhang), to_ink(colour),
                                            pixels);
  };
  const float width = std::max(0.48f * em(), static_cast<float>(load_band_width * view.pixels_per_metre));
  std::vector<LoadedStretch> shown;
  std::ranges::copy_if(stretches, std::back_inserter(shown), [&](const LoadedStretch& stretch) {
    return stretch.load >= least_shown_load && !cutaway.hides(scene, stretch.level);
  });
  // Where stretches overlap in the picture, the greatest load is on top.
  std::ranges::stable_sort(shown, {}, &LoadedStretch::load);
  for (const LoadedStretch& stretch : shown) {
    stroke(stretch, card_colour, width + 0.14f * em());
  }
  for (const LoadedStretch& stretch : shown) {
    stroke(stretch, colour_at(barrier_palette, stretch.load), width);
  }
}

void draw_labels(const Scene& scene, const Barriers& barriers, std::span<const GroupState> groups,
                 const Cutaway& cutaway, const View& view, std::vector<Box> taken) {
  // Where a label may go, in its own widths and heights from the anchor, best first.
  constexpr std::array<Point, 8> places = {{{-0.5, -2.6},
                                            {-0.5, 1.6},
                                            {0.15, -2.0},
                                            {-1.15, -2.0},
                                            {0.15, 1.0},
                                            {-1.15, 1.0},
                                            {-0.5, -3.9},
                                            {-0.5, 2.9}}};
  const Box screen{{}, view.size};
  for (const Label& label : labels_of(scene, barriers, groups, cutaway, view)) {
    const Point anchor = label.anchor;
    const Point size = measure(Font::small, label.text) + em() * glm::vec2(1.8f, 0.5f);
    for (const Point place : places) {
      const Point corner = glm::round(anchor + place * size);
      const Box box{corner, corner + size};
      const bool fits = glm::max(box.min, screen.min) == box.min && glm::min(box.max, screen.max) == box.max;
      const Point foot = glm::clamp(anchor, box.min, box.max);
      const Box leader{glm::min(anchor, foot), glm::max(anchor, foot)};
      if (fits && std::ranges::none_of(taken, [&](const Box& other) {
            return overlap(box, other) || overlap(leader, other);
          })) {
        draw_label(label, anchor, box);
        taken.push_back({box.min - 0.2 * em(), box.max + 0.2 * em()});
        taken.push_back(leader);
        break;
      }
    }
  }
}

void draw_marker(glm::dvec3 feet, const View& view) {
  constexpr int dashes = 48;
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  const auto on_circle = [&](double dash) {
    return view.to_pixel(feet + surround_radius * direction_of(2.0 * std::numbers::pi * dash / dashes, 0.0));
  };
  for (int dash = 0; dash < dashes; ++dash) {
    if (const auto from = on_circle(dash), to = on_circle(dash + 0.6); from && to) {
      list.AddLine(to_im(*from), to_im(*to), to_ink(card_colour, 0.8f), 0.1f * em());
    }
  }
  const glm::dvec3 chest = feet + glm::dvec3(0.0, 0.0, 1.4);
  if (const std::optional<Point> pixel = view.to_pixel(chest)) {
    const auto radius = static_cast<float>(std::max(0.5 * view.pixels_per_metre_at(chest), 0.4 * em()));
    list.AddCircle(to_im(*pixel), radius, to_ink(card_colour), 0, 0.28f * em());
    list.AddCircle(to_im(*pixel), radius, to_ink(text_colour), 0, 0.14f * em());
  }
}

}  // namespace crowdtide::viewer
