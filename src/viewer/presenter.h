#pragma once

#include <optional>

#include "viewer/camera.h"
#include "viewer/draw/renderer.h"
#include "viewer/surround_log.h"

namespace crowdtide::viewer {

/// A renderer with a camera, a followed person and captions: all that the window and `render` share, which
/// is why they give the same pictures.
///
///     presenter.observe(moment, time);
///     presenter.begin_overlay(size);  // ImGui's widgets may follow.
///     presenter.draw();
class Presenter {
 public:
  Presenter(const Device& device, const Scene& scene, const Framing& framing, const Quality& quality,
            float overlay_scale);

  /// Takes in a moment, to be shown at `time`. In first person it picks a person to ride on if there is none.
  void observe(const Moment& moment, double time);
  /// Takes in a moment that is not shown, from which people get their headings and trails.
  void warm_up(const Moment& moment);
  /// The next `observe` follows the person picked, or nobody if it misses.
  void pick(const Pick& pick) { pick_ = pick; }

  /// Begins ImGui's frame with the labels and captions, which leave `footer` pixels free at the bottom.
  void begin_overlay(glm::ivec2 size, float footer = 0.0f);
  void draw();
  /// Completes the surround log.
  void finish();

  [[nodiscard]] const std::optional<Followed>& followed() const { return followed_; }
  /// The number of people in the moment that was last observed, hidden floors included.
  [[nodiscard]] std::size_t present() const { return present_; }

  Renderer renderer;
  Camera camera;
  Look look;

 private:
  /// Runs the prepass on the moment, and fills in `followed_`. Returns the id of the picked person, if any.
  std::optional<int> run_prepass(const Moment& moment, const std::optional<Pick>& pick);

  const Scene* scene_;
  std::optional<SurroundLog> log_;
  std::optional<int> followed_id_;
  std::optional<Followed> followed_;
  std::optional<Pick> pick_;
  double time_ = 0.0;
  std::size_t present_ = 0;
  Barriers barriers_;
  BarrierLoads barrier_loads_;
  std::vector<GroupState> groups_;
  std::vector<Region> open_floors_;  ///< The walkable region of each layer.
  View view_;                        ///< Fixed when the overlay begins, so that labels and picture agree.
};

/// The scale of the overlay that suits a picture of this size.
float overlay_scale_for(glm::ivec2 size);

}  // namespace crowdtide::viewer
