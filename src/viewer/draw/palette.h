#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "viewer/viewer.h"

namespace crowdtide::viewer {

/// 0xRRGGBB, in sRGB.
using Colour = std::uint32_t;

/// The colour scale of one `Colouring`. Every palette is readable with the common kinds of colour blindness.
struct Palette {
  std::string_view name;
  std::string_view title;       ///< For the legend, with the unit.
  std::array<Colour, 8> stops;  ///< Evenly from 0 to `top`, or one for each category in turn.
  float top = 0.0f;             ///< 0 for categories.
};

/// After Okabe and Ito's set, with grey for their black.
inline constexpr std::array<Colour, 8> category_colours = {0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7,
                                                           0x56b4e9, 0xd55e00, 0xf0e442, 0x777777};

/// Returns a category's colour. Every second cycle through the palette is darker, as in shaders/pose.comp.
inline Colour category_colour(std::size_t index) {
  const Colour colour = category_colours[index % category_colours.size()];
  return index / category_colours.size() % 2 == 0 ? colour : (colour >> 1U) & 0x7f7f7fU;
}

/// In the order of `Colouring`.
inline constexpr std::array palettes = {
    Palette{"clothes", "Clothes", {}},
    // After ColorBrewer's RdYlBu. It turns warm at 3 /m², where walking gives way to shuffling.
    Palette{"density",
            "Density, persons/m²",
            {0x2c4a9a, 0x3f7fc1, 0x74b9d8, 0xf7d774, 0xf9a04b, 0xee6237, 0xcc2628, 0x7d0a2b},
            7.0f},
    // After viridis.
    Palette{"speed",
            "Speed, m/s",
            {0x440154, 0x46327e, 0x365c8d, 0x277f8e, 0x1fa187, 0x4ac16d, 0xa0da39, 0xfde725},
            1.75f},
    // After inferno, reversed, with a muted grey for people who are not in contact.
    Palette{"load",
            "Contact load, N",
            {0x9fb0c0, 0xf5d04c, 0xfb9b06, 0xe8602d, 0xbc3754, 0x87216b, 0x500d6c, 0x1b0c41},
            1400.0f},
    Palette{"crowd", "Crowd", category_colours},
    Palette{"policy", "Steering policy", category_colours},
};

/// For loaded stretches of wall, after ColorBrewer's RdPu.
inline constexpr Palette barrier_palette{
    "barrier",
    "Barrier load, N/m",
    {0xfcc5e0, 0xfa8fc5, 0xf053a8, 0xd81e95, 0xae017e, 0x7a0177, 0x49006a, 0x23003c},
    7000.0f};
/// N/m. A stretch that bears less is not coloured.
inline constexpr double least_shown_load = 100.0;

/// Returns the colour of a value on a palette that is a scale.
inline Colour colour_at(const Palette& palette, double value) {
  const std::size_t last = palette.stops.size() - 1;
  const double position = std::clamp(value / palette.top, 0.0, 1.0) * static_cast<double>(last);
  const std::size_t stop = std::min(static_cast<std::size_t>(position), last - 1);
  Colour colour = 0;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const double channel =
        std::lerp(palette.stops[stop] >> shift & 0xffU, palette.stops[stop + 1] >> shift & 0xffU,
                  position - static_cast<double>(stop));
    colour |= static_cast<Colour>(std::lround(channel)) << shift;
  }
  return colour;
}

inline const Palette& palette_of(Colouring colouring) {
  return palettes[static_cast<std::size_t>(colouring)];
}

// Status colours of the site's features, which their labels use too.
inline constexpr Colour closed_colour = 0xd6342c;
inline constexpr Colour open_colour = 0x2f8fd0;
inline constexpr Colour exit_colour = 0x3fae7c;
inline constexpr Colour obstacle_colour = 0x8b929e;

}  // namespace crowdtide::viewer
