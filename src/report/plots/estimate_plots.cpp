#include "report/plots/estimate_plots.hpp"

#include <algorithm>
#include <charconv>

#include "core/text.hpp"
#include "report/drawing/chart.hpp"
#include "report/drawing/markup.hpp"
#include "report/quantity_text.hpp"

namespace mobiq::report {
namespace {

/// A track's estimates and intervals, ready to draw.
struct Estimates {
  std::vector<Point> values;
  std::vector<Span> intervals;
};

/// From step `first` on, measured from `origin`.
Estimates estimates_of(const Track& track, std::size_t first, Point origin) {
  Estimates estimates;
  for (const Snapshot& step : std::span(track.result().history).subspan(first)) {
    const OutputEstimate& output = track.at(step);
    const long double x = step.evaluations - origin.x;
    estimates.values.push_back({x, output.estimate - origin.y});
    if (const auto& ends = output.interval)
      estimates.intervals.push_back({x, (*ends)[0] - origin.y, (*ends)[1] - origin.y});
  }
  return estimates;
}

std::pair<Extent, Extent> extents_of(const std::vector<Estimates>& all) {
  Extent x, y;
  for (const Estimates& estimates : all) {
    for (const Point& point : estimates.values) {
      x.add_positive(point.x);
      y.add(point.y);
    }
    for (const Span& span : estimates.intervals) {
      y.add(span.low);
      y.add(span.high);
    }
  }
  return {x, y};
}

void draw_estimates(const Overlay& overlay, const std::vector<Estimates>& all, double line_width,
                    Chart& chart) {
  const bool alone = overlay.size() == 1;
  for (std::size_t k = 0; k < overlay.size(); ++k) {
    const Track& track = overlay[k];
    Pen pen = track.pen;
    pen.width = line_width;
    chart.band("interval", all[k].intervals, pen);
    chart.series("estimate", all[k].values, pen);
    const std::string band = all[k].values.empty() ? "no estimate yet"
                             : all[k].intervals.empty()
                                 ? "no error estimate"
                                 : concat(100 * track.result().confidence, "% interval");
    chart.legend(pen, concat(alone ? "estimate" : escaped(track.run->file, 26), ", ", band),
                 alone ? "" : stamp_of(*track.run));
  }
}

/// The track with the narrowest interval. It is an unreliable one only if there is no other.
const Track& best_of(const Overlay& overlay) {
  const auto rank = [](const Track& track) {
    const long double width = half_width(track.latest());
    return std::tuple(!std::isfinite(track.latest().estimate),
                      track.result().status == Status::unreliable,
                      std::isnan(width) ? HUGE_VALL : width);
  };
  return *std::min_element(overlay.begin(), overlay.end(),
                           [&](const Track& a, const Track& b) { return rank(a) < rank(b); });
}

}  // namespace

std::string approach_plot(const Overlay& overlay) {
  const Track& best = best_of(overlay);
  const std::string digits = text_within(best.latest().estimate, best.latest().std_error);
  Point origin{static_cast<long double>(skipped_evaluations(overlay)), 0};
  std::from_chars(digits.data(), digits.data() + digits.size(), origin.y);
  std::vector<Estimates> all;
  Extent widths, distances;
  for (const Track& track : overlay) {
    const Estimates& estimates = all.emplace_back(estimates_of(track, 0, origin));
    for (const Span& span : estimates.intervals) widths.add_positive((span.high - span.low) / 2);
    for (const Point& point : estimates.values) distances.add_positive(std::abs(point.y));
  }
  const auto [x, y] = extents_of(all);
  const Extent& sizes = widths.empty() ? distances : widths;
  if (sizes.empty() || y.empty() || !(x.high > x.low)) return "";
  Chart chart(title_of(overlay, "estimate, all steps"), stamp_of(overlay),
              {evaluations_title(overlay), Axis::logarithmic(x)},
              {"estimate" + subtracted(digits),
               Axis::two_sided(sizes.low, std::max({-y.low, y.high, sizes.low}))});
  // Lines between points on either side of 0 would hide the band.
  draw_estimates(overlay, all, 0, chart);
  return figure(chart.svg("all-steps"),
                concat("The distance from the latest estimate",
                       overlay.size() > 1 ? " of " + escaped(best.run->file, 80) : "",
                       ", which is not the true value. The scale is logarithmic on both sides and "
                       "linear near 0."));
}

std::string last_steps_plot(const Overlay& overlay) {
  constexpr std::size_t most_steps = 6;
  constexpr long double most_shrinking = 30;
  Extent final_widths;
  for (const Track& track : overlay) final_widths.add(half_width(track.latest()));
  std::vector<Estimates> all;
  for (const Track& track : overlay) {
    const auto& history = track.result().history;
    std::size_t first = history.size() - std::min(history.size(), most_steps);
    while (first + 1 < history.size() &&
           half_width(track.at(history[first])) > most_shrinking * final_widths.high) {
      ++first;
    }
    all.push_back(
        estimates_of(track, first, {static_cast<long double>(skipped_evaluations(overlay)), 0}));
  }
  const auto [x, y] = extents_of(all);
  if (x.empty() || y.empty()) return "";
  Chart chart(title_of(overlay, "estimate, last steps"), stamp_of(overlay),
              {evaluations_title(overlay), Axis::logarithmic(x)}, {"estimate", Axis::linear(y)});
  draw_estimates(overlay, all, 1.6, chart);
  return figure(chart.svg("last-steps"),
                "On a linear scale. Each step reuses the points of those before it.");
}

}  // namespace mobiq::report
