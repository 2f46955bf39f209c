#pragma once

#include "report/drawing/axis.hpp"
#include "report/drawing/pen.hpp"

namespace mobiq::report {

/// A point in the units of the data.
struct Point {
  long double x = 0, y = 0;
};

/// An interval of y at one x.
struct Span {
  long double x = 0, low = 0, high = 0;
};

/// A value of x, with its interval, at one y.
struct Bar {
  long double y = 0, value = 0, low = 0, high = 0;
};

/// An axis with the words that stand along it.
struct TitledAxis {
  std::string title;
  Axis axis;
};

/// One plot, as an SVG element that needs no style sheet, so that it can be taken out of the page.
/// A `role` becomes the class of what is drawn. Points that have no place on the axes are left out.
class Chart {
 public:
  enum class Shape { wide, square };

  /// `stamp` is a warning that stands beside the title; it may be empty.
  Chart(std::string title, std::string stamp, TitledAxis x, TitledAxis y,
        Shape shape = Shape::wide);

  void series(std::string_view role, const std::vector<Point>& points, const Pen& pen);
  /// Shades the spans behind all series. If the pen has markers, each span gets a whisker too.
  void band(std::string_view role, const std::vector<Span>& spans, const Pen& pen);
  /// Draws bars at x = 0, 1, ...
  void bars(std::string_view role, const std::vector<double>& heights, const Pen& pen);
  /// Draws bars from x = 0, with a whisker for each interval. Two fit between whole numbers of y.
  void sideways_bars(std::string_view role, const std::vector<Bar>& bars, const Pen& pen);
  /// Draws a faint dot at each point, behind all series.
  void dots(std::string_view role, const std::vector<Point>& points, const Pen& pen);
  /// Stretches the picture at `address` between two corners, and cuts it off at the frame.
  void picture(std::string_view address, Point top_left, Point bottom_right);
  /// Draws the picture at `address` as a scale beside a square chart.
  void colour_bar(std::string_view address, const TitledAxis& scale);
  void legend(const Pen& pen, std::string_view label, std::string_view warning = "");

  std::string svg(std::string_view role) const;

 private:
  Place place_of(Point point) const;
  std::string axes() const;

  std::string title_, stamp_;
  TitledAxis x_, y_;
  /// Of the whole drawing.
  double width_;
  /// The sides of the frame.
  double left_, right_;
  std::string behind_, in_front_;
  std::size_t legend_rows_ = 0;
};

}  // namespace mobiq::report
