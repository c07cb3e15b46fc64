#include "viewer/hud/captions.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "viewer/draw/crowd_prepass.h"
#include "viewer/hud/theme.h"

namespace crowdtide::viewer {
namespace {

// In ems.
constexpr float inset = 1.0f;
constexpr float gap = 0.5f;
constexpr glm::vec2 padding(0.8f, 0.6f);
constexpr float width = 13.5f;
constexpr float line = 1.2f;

std::string with_commas(std::size_t count) {
  std::string text = std::to_string(count);
  for (auto at = std::ssize(text) - 3; at > 0; at -= 3) {
    text.insert(text.begin() + at, ',');
  }
  return text;
}

/// The greatest of 1, 2, 5, 10, 20 and so on that is at most `most`.
double round_length(double most) {
  const double decade = std::pow(10.0, std::floor(std::log10(most)));
  return decade * (most >= 5.0 * decade ? 5.0 : most >= 2.0 * decade ? 2.0 : 1.0);
}

/// Whether anyone may steer by a policy.
bool is_in_use(const Scene& scene, std::string_view policy) {
  const AdaptiveSettings& adaptive = scene.model.adaptive;
  for (std::size_t index = 0; index < adaptive.tactics.size(); index += adaptive.second_share > 0 ? 1 : 2) {
    if (adaptive.tactics[index].steering == policy && adapts(scene)) {
      return true;
    }
  }
  return policy != "adaptive" &&
         std::ranges::find(scene.crowds, policy, &Crowd::steering) != scene.crowds.end();
}

}  // namespace

Captions::Captions(const Scene& scene, float bottom)
    : scene_(&scene), top_(inset * em()), bottom_(bottom - inset * em()) {}

void Captions::clock(double time, std::size_t present) {
  const std::string title = scene_->variant.empty() ? scene_->name : scene_->name + " · " + scene_->variant;
  const glm::vec2 corner = card_above({std::max(width * em(), measure(Font::small, title).x), 4.0f * em()});
  write(Font::small, corner, quiet_colour, title);
  write(Font::large, corner + glm::vec2(0.0f, 0.95f * em()), text_colour, clock_text(*scene_, time));
  write(Font::body, corner + glm::vec2(0.0f, 3.0f * em()), text_colour, with_commas(present) + " on site");
}

void Captions::person(const Followed& followed) {
  const Figure& figure = followed.figure;
  const std::array<std::pair<std::string, std::string>, 6> rows = {{
      {scene_->crowds[figure.crowd].name, std::string(steering_names()[figure.policy])},
      {"Speed", fmt::format("{:.2f} m/s", std::hypot(figure.velocity_x, figure.velocity_y))},
      {"Contact load", fmt::format("{:.0f} N", figure.load)},
      {"Density here", fmt::format("{:.1f} /m²", followed.density)},
      {fmt::format("People within {} m", surround_radius), with_commas(followed.surround)},
      {"Surround density", fmt::format("{:.1f} /m²", followed.surround_density)},
  }};
  glm::vec2 corner = card_above(em() * glm::vec2(width, line * rows.size() + 1.0f));
  write(Font::body, corner, text_colour, fmt::format("Person {}", figure.id));
  for (const auto& [name, value] : rows) {
    corner.y += line * em();
    write(Font::small, corner, quiet_colour, name);
    write(Font::small, corner + glm::vec2(width * em() - measure(Font::small, value).x, 0.0f), text_colour,
          value);
  }
}

void Captions::legend(Colouring colouring) {
  if (palette_of(colouring).top > 0.0f) {
    ramp(palette_of(colouring));
  } else if (colouring != Colouring::clothes) {
    categories(colouring);
  }
}

void Captions::ramp(const Palette& palette) {
  const glm::vec2 corner = card_below(em() * glm::vec2(width, 3.1f));
  write(Font::small, corner, text_colour, std::string(palette.title));
  const int last = static_cast<int>(palette.stops.size()) - 1;
  const auto at = [&](int stop, float down) {
    return glm::round(corner + em() * glm::vec2(width * stop / last, down));
  };
  for (int stop = 0; stop < last; ++stop) {
    const ImU32 left = to_ink(palette.stops[stop]);
    const ImU32 right = to_ink(palette.stops[stop + 1]);
    ImGui::GetBackgroundDrawList()->AddRectFilledMultiColor(to_im(at(stop, 1.3f)), to_im(at(stop + 1, 2.0f)),
                                                            left, right, right, left);
  }
  // Long numbers label only every second stop, so that they fit.
  for (int stop = 0; stop <= last; stop += palette.top == last ? 1 : 2) {
    const std::string text = fmt::format("{:g}{}", palette.top * stop / last, stop == last ? "+" : "");
    const float shift = stop == 0 ? 0.0f : stop == last ? 0.8f : 0.5f;
    write(Font::small, at(stop, 2.25f) - glm::vec2(shift * measure(Font::small, text).x, 0.0f), quiet_colour,
          text);
  }
}

void Captions::categories(Colouring colouring) {
  constexpr std::size_t most_rows = 12;
  std::vector<std::string> names;
  std::vector<Colour> colours;
  const auto add = [&](std::size_t index, std::string_view name) {
    if (names.size() < most_rows) {
      names.emplace_back(name);
      colours.push_back(category_colour(index));
    }
  };
  if (colouring == Colouring::crowd) {
    for (std::size_t index = 0; const Crowd& crowd : scene_->crowds) {
      add(index++, crowd.name);
    }
  } else {
    for (std::size_t index = 0; const std::string_view name : steering_names()) {
      if (is_in_use(*scene_, name)) {
        add(index, name);
      }
      ++index;
    }
  }
  glm::vec2 corner = card_below(em() * glm::vec2(width, line * names.size() + 0.9f));
  write(Font::small, corner, text_colour, std::string(palette_of(colouring).title));
  for (std::size_t i = 0; i < names.size(); ++i) {
    corner.y += line * em();
    ImGui::GetBackgroundDrawList()->AddCircleFilled(to_im(corner + em() * glm::vec2(0.35f, 0.45f)),
                                                    0.33f * em(), to_ink(colours[i]));
    write(Font::small, corner + glm::vec2(1.1f * em(), 0.0f), quiet_colour, names[i]);
  }
}

void Captions::scale(double pixels_per_metre, double bearing) {
  ImDrawList& list = *ImGui::GetBackgroundDrawList();
  const glm::vec2 corner = card_below(em() * glm::vec2(width, 1.0f));
  const double metres = round_length(7.5 * em() / pixels_per_metre);
  const auto length = static_cast<float>(metres * pixels_per_metre);
  list.AddRectFilled(to_im(corner + glm::vec2(0.0f, 0.4f * em())),
                     to_im(corner + glm::vec2(length, 0.6f * em())), to_ink(text_colour));
  write(Font::small, corner + glm::vec2(length + 0.4f * em(), 0.05f * em()), text_colour,
        fmt::format("{:g} m", metres));

  const glm::vec2 centre = corner + em() * glm::vec2(width - 0.4f, 0.5f);
  const glm::vec2 north = 0.5f * em() * glm::vec2(-std::sin(bearing), -std::cos(bearing));
  const glm::vec2 side = 0.6f * glm::vec2(-north.y, north.x);
  list.AddTriangleFilled(to_im(centre + north), to_im(centre - north + side), to_im(centre - north - side),
                         to_ink(text_colour));
  write(Font::small, centre - em() * glm::vec2(1.3f, 0.45f), quiet_colour, "N");
}

glm::vec2 Captions::card_above(glm::vec2 room) {
  return card_at(std::exchange(top_, top_ + room.y + (2.0f * padding.y + gap) * em()), room);
}

glm::vec2 Captions::card_below(glm::vec2 room) {
  bottom_ -= room.y + (2.0f * padding.y + gap) * em();
  return card_at(bottom_ + gap * em(), room);
}

glm::vec2 Captions::card_at(float top, glm::vec2 room) {
  const glm::vec2 corner(inset * em(), top);
  const glm::vec2 size = room + 2.0f * em() * padding;
  card(corner, size);
  cards_.push_back({corner, corner + size});
  return corner + em() * padding;
}

}  // namespace crowdtide::viewer
