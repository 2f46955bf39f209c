#pragma once

#include <string>
#include <string_view>

namespace mobiq::report {

/// How a series is drawn.
struct Pen {
  std::string_view colour;
  /// A path around the origin; empty for no markers.
  std::string_view marker{};
  bool hollow = false;
  /// Of the line; 0 for none.
  double width = 1.6;
  std::string_view dashes{};
};

/// So many runs get a colour and a marker of their own.
inline constexpr std::size_t pen_count = 8;
Pen numbered_pen(std::size_t index);

/// A place in a drawing, with y downwards.
struct Place {
  double x = 0, y = 0;
};

/// "x,y", to a hundredth.
std::string place_text(Place place);
/// The attributes that draw a line with `pen`.
std::string stroke_of(const Pen& pen);
std::string marker_at(Place place, const Pen& pen);
/// A piece of line with its marker, for a legend.
std::string sample_at(Place middle, const Pen& pen);

}  // namespace mobiq::report
