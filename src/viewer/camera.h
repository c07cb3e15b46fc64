#pragma once

#include "viewer/draw/view.h"
#include "viewer/viewer.h"

namespace crowdtide::viewer {

/// All three cameras. Plan and orbit share a focus and a span, so switching keeps the place in sight.
/// Angles are radians: bearings clockwise from north, and tilts below the horizon.
class Camera {
 public:
  Camera(const Scene& scene, const Framing& framing);

  /// First person is an orbit until there is someone to ride on.
  [[nodiscard]] View view(glm::ivec2 size) const;

  /// Carries the eyes along with a person, whose heading is anticlockwise from +x.
  void ride(int id, glm::dvec3 feet, double heading, double time);
  /// Slides the focus by so many metres.
  void pan(Point metres);
  /// Scales the span about a point of the ground, which stays where it is on the screen.
  void zoom(double factor, Point fixed);
  /// Circles the focus, or turns the head.
  void turn(double rightward, double downward);

  /// The way that the top of a plan, or the middle of any other picture, faces.
  [[nodiscard]] double bearing() const;
  [[nodiscard]] glm::dvec3 focus() const { return focus_; }

  CameraKind kind;
  /// While the user walks the person, the body follows the head and not the head the body.
  bool head_follows_body = true;

 private:
  struct Rider {
    int id = 0;
    glm::dvec3 feet{};
    double body_bearing = 0.0;
    double time = 0.0;
  };

  glm::dvec3 focus_;
  double span_;
  double plan_bearing_ = 0.0;
  double orbit_bearing_ = 0.35;
  double orbit_tilt_ = 0.6;
  std::optional<double> head_bearing_;  ///< None until the first rider gives it.
  double head_tilt_ = 0.1;
  std::optional<Rider> rider_;
};

}  // namespace crowdtide::viewer
