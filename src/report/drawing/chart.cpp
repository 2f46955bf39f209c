#include "report/drawing/chart.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace mobiq::report {
namespace {

constexpr double frame_top = 32, frame_height = 240, frame_bottom = frame_top + frame_height;
constexpr double legend_top = frame_bottom + 48, legend_row_height = 18;
constexpr std::string_view warning_style = " fill='#b3261e' font-weight='bold' font-size='12'";

bool is_finite(Place place) { return std::isfinite(place.x) && std::isfinite(place.y); }

double height_at(const Axis& axis, long double value) {
  return frame_bottom - frame_height * axis.share(value);
}

std::string words_at(Place place, std::string_view attributes, std::string_view content) {
  return concat("<text transform='translate(", place_text(place), ")'", attributes, ">", content,
                "</text>\n");
}

std::string upright_title(double x, const TitledAxis& scale) {
  return concat(
      "<text class='title' transform='translate(", place_text({x, frame_top + frame_height / 2}),
      ") rotate(-90)' text-anchor='middle'>", scale.title, scale.axis.offset(), "</text>\n");
}

std::string tick_label(Place place, std::string_view attributes, const Tick& tick) {
  if (tick.label.empty()) return "";
  const std::string exponent = concat("<tspan dy='-5' font-size='10'>", tick.exponent, "</tspan>");
  return words_at(place, attributes, tick.label + (tick.exponent.empty() ? "" : exponent));
}

/// Of the widest label, in a wide font.
double label_width(const Axis& axis) {
  const auto letters = [](const std::string& text) {
    return static_cast<double>(
        std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
  };
  double width = 0;
  for (const Tick& tick : axis.ticks())
    width = std::max(width, 8.3 * letters(tick.label) + 7 * letters(tick.exponent));
  return width;
}

std::string frame(double left, double width) {
  return concat("<rect x='", left, "' y='", frame_top, "' width='", width, "' height='",
                frame_height, "' fill='none' stroke='#555'/>\n");
}

std::string image(std::string_view address, Place from, Place to, std::string_view attributes) {
  return concat("<image x='", from.x, "' y='", from.y, "' width='", to.x - from.x, "' height='",
                to.y - from.y, "' preserveAspectRatio='none'", attributes, " href='", address,
                "'/>");
}

}  // namespace

Chart::Chart(std::string title, std::string stamp, TitledAxis x, TitledAxis y, Shape shape)
    : title_(std::move(title)),
      stamp_(std::move(stamp)),
      x_(std::move(x)),
      y_(std::move(y)),
      width_(shape == Shape::wide ? 460 : 410),
      left_(std::max(shape == Shape::wide ? 66.0 : 0.0, 28 + label_width(y_.axis))),
      right_(shape == Shape::wide ? width_ - 16 : left_ + frame_height) {}

Place Chart::place_of(Point point) const {
  return {left_ + (right_ - left_) * x_.axis.share(point.x), height_at(y_.axis, point.y)};
}

void Chart::series(std::string_view role, const std::vector<Point>& points, const Pen& pen) {
  std::string line, markers;
  for (const Point& point : points) {
    const Place place = place_of(point);
    if (!is_finite(place)) continue;
    line += place_text(place) + ' ';
    markers += marker_at(place, pen);
  }
  if (line.empty()) return;
  in_front_ += concat("<polyline class='", role, "' points='", line, "' stroke-linejoin='round'",
                      stroke_of(pen), "/>", markers, "\n");
}

void Chart::band(std::string_view role, const std::vector<Span>& spans, const Pen& pen) {
  std::vector<std::string> highs, lows;
  std::string whiskers;
  for (const Span& span : spans) {
    const Place high = place_of({span.x, span.high}), low = place_of({span.x, span.low});
    if (!is_finite(high) || !is_finite(low)) continue;
    highs.push_back(place_text(high));
    lows.push_back(place_text(low));
    whiskers += concat("M", highs.back(), "m-3 0h6m-3 0L", lows.back(), "m-3 0h6");
  }
  if (highs.empty()) return;
  highs.insert(highs.end(), lows.rbegin(), lows.rend());
  behind_ += concat("<polygon class='", role, "' points='", joined(highs, " "), "' fill='",
                    pen.colour, "' fill-opacity='0.18'/>\n");
  if (pen.marker.empty()) return;
  behind_ +=
      concat("<path d='", whiskers, "'", stroke_of({.colour = pen.colour, .width = 0.8}), "/>\n");
}

void Chart::bars(std::string_view role, const std::vector<double>& heights, const Pen& pen) {
  for (std::size_t k = 0; k < heights.size(); ++k) {
    const Place from = place_of({k - 0.35L, heights[k]}), to = place_of({k + 0.35L, 0});
    if (!is_finite(from)) continue;
    behind_ += concat("<rect class='", role, "' x='", from.x, "' y='", from.y, "' width='",
                      to.x - from.x, "' height='", to.y - from.y, "' fill='", pen.colour, "'/>\n");
  }
}

void Chart::sideways_bars(std::string_view role, const std::vector<Bar>& bars, const Pen& pen) {
  for (const auto& [y, value, low, high] : bars) {
    const Place from = place_of({0, y + 0.18L}), to = place_of({value, y - 0.18L});
    behind_ += concat("<rect class='", role, "' x='", from.x, "' y='", from.y, "' width='",
                      to.x - from.x, "' height='", to.y - from.y, "' fill='", pen.colour, "'/>\n");
    in_front_ += concat("<path class='", role, "-interval' d='M", place_text(place_of({low, y})),
                        "m0-3v6m0-3L", place_text(place_of({high, y})), "m0-3v6'",
                        stroke_of({.colour = "#222", .width = 1}), "/>\n");
  }
}

void Chart::dots(std::string_view role, const std::vector<Point>& points, const Pen& pen) {
  std::string path;
  for (const Point& point : points) path += concat("M", place_text(place_of(point)), "h0");
  behind_ +=
      concat("<path class='", role, "' d='", path, "' stroke-linecap='round' stroke-opacity='0.45'",
             stroke_of({.colour = pen.colour, .width = 4}), "/>\n");
}

void Chart::picture(std::string_view address, Point top_left, Point bottom_right) {
  const auto in_frame = [&](Point point) {
    const Place place = place_of(point);
    return Place{place.x - left_, place.y - frame_top};
  };
  // Blending neighbours would give colours that are not on the bar.
  behind_ += concat("<svg x='", left_, "' y='", frame_top, "' width='", right_ - left_,
                    "' height='", frame_height, "'>",
                    image(address, in_frame(top_left), in_frame(bottom_right),
                          " class='values' style='image-rendering:pixelated'"),
                    "</svg>\n");
}

void Chart::colour_bar(std::string_view address, const TitledAxis& scale) {
  const double left = right_ + 14, right = left + 12;
  std::string marks, labels;
  for (const Tick& tick : scale.axis.ticks()) {
    const Place place{right, height_at(scale.axis, tick.value)};
    marks += concat("M", place_text(place), "h4");
    labels += tick_label(place, " x='7' y='4'", tick);
  }
  const double title_x = right + label_width(scale.axis) + 22;
  width_ = std::max(width_, title_x + 6);
  in_front_ +=
      concat("<g class='colour-bar'>", image(address, {left, frame_top}, {right, frame_bottom}, ""),
             frame(left, right - left), "<path d='", marks, "' stroke='#555'/>", labels,
             upright_title(title_x, scale), "</g>\n");
}

void Chart::legend(const Pen& pen, std::string_view label, std::string_view warning) {
  const double y = legend_top + legend_row_height * (static_cast<double>(legend_rows_++) + 0.4);
  const std::string tail =
      warning.empty() ? "" : concat(" <tspan dx='4'", warning_style, ">", warning, "</tspan>");
  in_front_ += concat("<g class='legend'>", sample_at({28, y}, pen),
                      words_at({46, y}, " y='4' font-size='12'", concat(label, tail)), "</g>\n");
}

std::string Chart::axes() const {
  std::string grid, marks, x_labels, y_labels;
  for (const Tick& tick : x_.axis.ticks()) {
    const Place place{place_of({tick.value, 0}).x, frame_bottom};
    marks += concat("M", place_text(place), tick.label.empty() ? "v2.5" : "v5");
    if (!tick.label.empty()) grid += concat("M", place_text(place), "V", frame_top);
    x_labels += tick_label(place, " y='20' text-anchor='middle'", tick);
  }
  for (const Tick& tick : y_.axis.ticks()) {
    const Place place{left_, height_at(y_.axis, tick.value)};
    marks += concat("M", place_text(place), tick.label.empty() ? "h-2.5" : "h-5");
    if (!tick.label.empty()) grid += concat("M", place_text(place), "H", right_);
    y_labels += tick_label(place, " x='-8' y='4' text-anchor='end'", tick);
  }
  return concat("<path d='", grid, "' stroke='#e6e6e6'/>\n<path d='", marks,
                "' stroke='#555'/>\n<g class='x-axis'>", x_labels,
                words_at({(left_ + right_) / 2, frame_bottom + 39},
                         " class='title' text-anchor='middle'", x_.title + x_.axis.offset()),
                "</g>\n<g class='y-axis'>", y_labels, upright_title(13, y_), "</g>\n");
}

std::string Chart::svg(std::string_view role) const {
  const double height = legend_top + legend_row_height * static_cast<double>(legend_rows_);
  const std::string stamp = words_at(
      {width_ - 16, 20}, concat(" class='stamp' text-anchor='end'", warning_style), stamp_);
  return concat("<svg xmlns='http://www.w3.org/2000/svg' class='", role, "' viewBox='0 0 ", width_,
                " ", height, "' role='img' aria-label='", title_, stamp_.empty() ? "" : ", ",
                stamp_, "' font-family='Helvetica,Arial,sans-serif' font-size='13' fill='#222'>\n",
                words_at({2, 20}, " font-size='14' font-weight='bold'", title_),
                stamp_.empty() ? "" : stamp, axes(), behind_, frame(left_, right_ - left_),
                in_front_, "</svg>\n");
}

}  // namespace mobiq::report
