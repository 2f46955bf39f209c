#include "report/plots/error_plot.hpp"

#include "core/text.hpp"
#include "report/drawing/chart.hpp"
#include "report/drawing/markup.hpp"

namespace mobiq::report {
namespace {

/// The curves of one track in an error plot.
struct ErrorCurves {
  std::vector<Point> quadrature, discretisation, fit;
  std::optional<Rate> rate;
};

ErrorCurves error_curves(const Track& track, Work work, double skipped) {
  ErrorCurves curves{{}, {}, {}, fit_rate(track.result(), track.output, work)};
  for (const Snapshot& step : track.result().history) {
    const auto add = [&](std::optional<double> error, std::vector<Point>& to) {
      if (error && *error > 0 && work_of(step, work) > skipped)
        to.push_back({work_of(step, work) - skipped, *error});
    };
    add(track.at(step).std_error, curves.quadrature);
    add(track.at(step).discretisation_error, curves.discretisation);
  }
  if (const auto& rate = curves.rate) {
    // An axis that includes the pilot bends the power law.
    constexpr int pieces = 24;
    const double least = rate->first - rate->start, most = rate->last - rate->start;
    for (int k = 0; k <= pieces; ++k) {
      const double spent = rate->start + least * std::pow(most / least, 1.0 * k / pieces);
      curves.fit.push_back({spent - skipped, rate->error_at(spent)});
    }
  }
  return curves;
}

std::string rate_words(const Track& track, const ErrorCurves& curves) {
  if (track.result().history.empty()) return "no estimate yet";
  if (curves.quadrature.empty()) return track.latest().std_error ? "error 0" : "no error estimate";
  if (!curves.rate) return "no rate";
  const long tenths = std::lround(10 * curves.rate->order);
  return concat("rate ", tenths < 0 ? "−" : "", std::abs(tenths) / 10, ".", std::abs(tenths) % 10);
}

Pen fit_pen(std::string_view colour) { return {colour, "", false, 1.1, "6 3"}; }
Pen discretisation_pen(std::string_view colour) {
  return {colour, "M-3-3l6 6m0-6l-6 6", false, 1.6, "1.5 2.5"};
}

}  // namespace

std::string error_plot(const Overlay& overlay, Work work) {
  const bool timed = work == Work::seconds;
  const double skipped = timed ? 0 : static_cast<double>(skipped_evaluations(overlay));
  std::vector<ErrorCurves> all;
  Extent works, errors;
  bool any_fit = false, any_levels = false;
  for (const Track& track : overlay) {
    const ErrorCurves& curves = all.emplace_back(error_curves(track, work, skipped));
    for (const auto* points : {&curves.quadrature, &curves.discretisation, &curves.fit}) {
      for (const Point& point : *points) {
        works.add_positive(point.x);
        errors.add_positive(point.y);
      }
    }
    any_fit = any_fit || curves.rate;
    any_levels = any_levels || !track.result().levels.empty();
  }
  if (works.empty() || errors.empty()) return "";

  Chart chart(title_of(overlay, timed ? "error by time" : "error by evaluations"),
              stamp_of(overlay),
              {timed ? "wall time (s)" : evaluations_title(overlay), Axis::logarithmic(works)},
              {any_levels ? "error" : "standard error", Axis::logarithmic(errors)});
  const bool alone = overlay.size() == 1;
  for (std::size_t k = 0; k < overlay.size(); ++k) {
    const Track& track = overlay[k];
    chart.series("fit", all[k].fit, fit_pen(track.pen.colour));
    chart.series("discretisation", all[k].discretisation, discretisation_pen(track.pen.colour));
    chart.series("quadrature", all[k].quadrature, track.pen);
    const std::string name = !alone       ? escaped(track.run->file, 26)
                             : any_levels ? "standard error of the quadrature"
                                          : "standard error";
    chart.legend(track.pen, concat(name, ", ", rate_words(track, all[k])),
                 alone ? "" : stamp_of(*track.run));
  }
  const std::string_view colour = alone ? overlay[0].pen.colour : "#555";
  if (any_levels) chart.legend(discretisation_pen(colour), "discretisation error");
  if (any_fit) chart.legend(fit_pen(colour), "fitted power law");

  std::string caption =
      any_fit ? concat("Rate r: the standard error falls as ", timed ? "t" : "N",
                       "<sup>−r</sup> in the ", timed ? "time t" : "evaluations N",
                       " after the pilot. Steps at rounding error are not fitted.")
              : concat("A rate needs a reliable run with three steps above rounding error",
                       timed ? ", whose time grows with their work." : ".");
  if (any_levels) caption += " The interval includes both kinds of error.";
  return figure(chart.svg(timed ? "error-by-time" : "error-by-evaluations"), caption);
}

}  // namespace mobiq::report
