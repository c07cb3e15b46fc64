#include "viewer/presenter.h"

#include <imgui.h>

#include <algorithm>
#include <utility>

#include "engine/density/density_grid.h"
#include "viewer/draw/floor_map.h"
#include "viewer/hud/captions.h"
#include "viewer/hud/labels.h"
#include "viewer/hud/plans.h"

namespace crowdtide::viewer {

Presenter::Presenter(const Device& device, const Scene& scene, const Framing& framing, const Quality& quality,
                     float overlay_scale)
    : renderer(device, scene, quality, overlay_scale),
      camera(scene, framing),
      look(framing.look),
      scene_(&scene),
      followed_id_(framing.person) {
  if (!framing.surround_log.empty()) {
    log_.emplace(framing.surround_log, scene.origin);
  }
}

void Presenter::observe(const Moment& moment, double time) {
  if (open_floors_.empty() || barriers_.obstacles != moment.barriers.obstacles) {
    open_floors_.clear();
    for (int layer = 0; layer < floor_count(*scene_); ++layer) {
      open_floors_.push_back(open_floor(*scene_, layer, moment.barriers));
    }
  }
  barriers_ = moment.barriers;
  barrier_loads_ = moment.barrier_loads;
  groups_ = moment.groups;
  time_ = time;

  const bool was_followed = followed_.has_value();
  const std::optional<Pick> clicked = std::exchange(pick_, std::nullopt);
  const std::optional<int> picked = run_prepass(moment, clicked);
  if (clicked) {
    followed_id_ = picked;
    run_prepass(moment, std::nullopt);
  }
  // Wait for a person who was requested by id and has not appeared yet, but replace a rider who has left.
  if (camera.kind == CameraKind::first_person && !followed_ && (was_followed || !followed_id_)) {
    constexpr double anywhere = 1e5;
    followed_id_ =
        run_prepass(moment, Pick{{camera.focus() + glm::dvec3(0.0, 0.0, 3.0), {0.0, 0.0, -1.0}}, anywhere});
    run_prepass(moment, std::nullopt);
  }
  if (followed_) {
    camera.ride(followed_->figure.id, followed_->feet(), followed_->heading, time);
    if (log_) {
      log_->observe(time, *followed_);
    }
  }
}

void Presenter::warm_up(const Moment& moment) {
  renderer.run_prepass(moment, {.time = moment.time});
}

std::optional<int> Presenter::run_prepass(const Moment& moment, const std::optional<Pick>& pick) {
  const PrepassResults found =
      renderer.run_prepass(moment, {time_, look.colouring, followed_id_, pick, look.cutaway});
  present_ = found.present;
  followed_.reset();
  if (const Figure& figure = found.followed; figure.id >= 0) {
    followed_ = {
        figure,
        found.heading,
        found.density,
        static_cast<int>(found.surround),
        area_within(open_floors_[layer_of(*scene_, figure.level)], {figure.x, figure.y}, surround_radius),
        moment.density->grid->density_around(moment.density->cells, figure.level, {figure.x, figure.y},
                                             surround_radius)};
  }
  return found.picked >= 0 ? std::optional(found.picked) : std::nullopt;
}

void Presenter::begin_overlay(glm::ivec2 size, float footer) {
  view_ = camera.view(size);
  ImGui::GetIO().DisplaySize = ImVec2(size.x, size.y);
  ImGui::NewFrame();
  if (!look.labels) {
    return;
  }
  const View& view = view_;
  if (followed_ && view.hidden < 0) {
    draw_marker(followed_->feet(), view);
  }
  if (view.plan) {
    stroke_barriers(*scene_, barriers_, look.cutaway, view);
    stroke_loads(*scene_, stretches_of(barrier_loads_), look.cutaway, view);
  }
  draw_plans(*scene_, groups_, look.cutaway, view);
  Captions captions(*scene_, size.y - footer);
  captions.clock(time_, present_);
  if (followed_) {
    captions.person(*followed_);
  }
  if (view.plan) {
    captions.scale(view.pixels_per_metre, camera.bearing());
  }
  captions.legend(look.colouring);
  if (look.heat_map && look.colouring != Colouring::density) {
    captions.legend(Colouring::density);
  }
  const auto is_shown = [](const LoadedStretch& stretch) { return stretch.load >= least_shown_load; };
  if (std::ranges::any_of(stretches_of(barrier_loads_), is_shown)) {
    captions.ramp(barrier_palette);
  }
  draw_labels(*scene_, barriers_, groups_, look.cutaway, view, captions.cards());
}

void Presenter::draw() {
  ImGui::Render();
  renderer.draw(view_, look, ImGui::GetDrawData());
}

void Presenter::finish() {
  if (log_) {
    log_->close();
    log_.reset();
  }
}

float overlay_scale_for(glm::ivec2 size) {
  return std::clamp(std::min(size.x / 1280.0f, size.y / 720.0f), 0.7f, 6.0f);
}

}  // namespace crowdtide::viewer
