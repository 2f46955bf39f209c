#include "report/drawing/pen.hpp"

#include <array>
#include <cmath>

#include "core/text.hpp"

namespace mobiq::report {

Pen numbered_pen(std::size_t index) {
  // Okabe and Ito's colours for colour-blind readers, with grey for their yellow, which is faint on
  // white. The markers keep runs apart in black and white.
  static constexpr std::array<Pen, pen_count> pens{
      {{"#0072b2", "M-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z"},
       {"#d55e00", "M-3-3h6v6h-6z"},
       {"#009e73", "M0-4.2L3.9 2.8h-7.8z"},
       {"#222222", "M0-4.2L4.2 0 0 4.2-4.2 0z"},
       {"#cc79a7", "M0 4.2L3.9-2.8h-7.8z"},
       {"#e69f00", "M4.2 0L-2.8 3.9v-7.8z"},
       {"#56b4e9", "M-4.2 0L2.8 3.9v-7.8z"},
       {"#888888", "M-3.5-3.8h7l-7 7.6h7z"}}};
  return pens.at(index);
}

std::string place_text(Place place) {
  return concat(std::round(100 * place.x) / 100, ",", std::round(100 * place.y) / 100);
}

std::string stroke_of(const Pen& pen) {
  return concat(" fill='none' stroke='", pen.colour, "' stroke-width='", pen.width, "'",
                pen.dashes.empty() ? "" : concat(" stroke-dasharray='", pen.dashes, "'"));
}

std::string marker_at(Place place, const Pen& pen) {
  if (pen.marker.empty()) return "";
  return concat("<path transform='translate(", place_text(place), ")' d='", pen.marker, "' fill='",
                pen.hollow ? "white" : pen.colour, "' stroke='", pen.colour, "'/>");
}

std::string sample_at(Place middle, const Pen& pen) {
  return concat("<path d='M", place_text(middle), "m-12 0h24'", stroke_of(pen), "/>",
                marker_at(middle, pen));
}

}  // namespace mobiq::report
