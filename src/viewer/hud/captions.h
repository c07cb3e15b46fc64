#pragma once

// The captions that make a picture readable by itself, such as its legend. Each is a card at the left edge.

#include "viewer/draw/palette.h"
#include "viewer/draw/view.h"
#include "viewer/surround_log.h"
#include "viewer/viewer.h"

namespace crowdtide::viewer {

/// Stacks cards down from the top left corner and up from the bottom left.
class Captions {
 public:
  /// `bottom` is the pixel row above which to stay.
  Captions(const Scene& scene, float bottom);

  void clock(double time, std::size_t present);
  void person(const Followed& followed);
  /// Draws the colour legend. `Colouring::clothes` has none.
  void legend(Colouring colouring);
  /// Draws the legend of a palette that is a scale.
  void ramp(const Palette& palette);
  /// A scale bar and a north arrow, for a plan with `bearing` radians at the top.
  void scale(double pixels_per_metre, double bearing);

  /// The pixels that the cards so far cover.
  [[nodiscard]] const std::vector<Box>& cards() const { return cards_; }

 private:
  /// Each draws a card whose content area has the size `room`, and returns that area's top left corner.
  glm::vec2 card_above(glm::vec2 room);
  glm::vec2 card_below(glm::vec2 room);
  glm::vec2 card_at(float top, glm::vec2 room);
  void categories(Colouring colouring);

  const Scene* scene_;
  float top_;
  float bottom_;
  std::vector<Box> cards_;
};

}  // namespace crowdtide::viewer
