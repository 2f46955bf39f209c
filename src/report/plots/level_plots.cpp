#include "report/plots/level_plots.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "report/drawing/chart.hpp"
#include "report/drawing/markup.hpp"
#include "report/quantity_text.hpp"

namespace mobiq::report {
namespace {

Chart level_chart(const Run& run, std::string title, TitledAxis y) {
  return {std::move(title),
          stamp_of(run),
          {"level", Axis::counting(run.result.levels.size())},
          std::move(y)};
}

/// Adds the values to `extent` too.
template <class Value>
std::vector<Point> by_level(const Run& run, Extent& extent, const Value& value_of) {
  std::vector<Point> points;
  for (const LevelEstimate& level : run.result.levels) {
    points.push_back({static_cast<long double>(points.size()), value_of(level)});
    extent.add_positive(points.back().y);
  }
  return points;
}

std::string level_table(const Result& result) {
  std::vector<Row> rows;
  for (const LevelEstimate& level : result.levels) {
    const double error = level.std_errors.at(0);
    rows.push_back({concat(rows.size()), escaped(level.name, 60), concat(level.points),
                    duration_text(level.seconds), text_within(level.estimates.at(0), error),
                    rounded_text(error, 2)});
  }
  return table("levels",
               {"level", "name", "points", "computing time",
                "adds to " + escaped(result.outputs.at(0).name, 30), "standard error"},
               rows);
}

std::string cost_plot(const Run& run, const Pen& pen) {
  std::vector<double> seconds;
  Extent extent{0, 1e-6L};
  for (const LevelEstimate& level : run.result.levels) {
    seconds.push_back(level.seconds);
    extent.add(1.08 * level.seconds);
  }
  Chart chart = level_chart(run, "Cost by level", {"computing time (s)", Axis::linear(extent, 0)});
  chart.bars("seconds", seconds, pen);
  return figure(chart.svg("level-cost"), "Added up over all threads, without the pilot.");
}

std::string points_plot(const Run& run, const Pen& pen) {
  Extent extent;
  const auto points = by_level(
      run, extent, [](const LevelEstimate& level) { return static_cast<double>(level.points); });
  if (extent.empty()) return "";
  Chart chart =
      level_chart(run, "Points by level", {"points in each replicate", Axis::logarithmic(extent)});
  chart.series("points", points, pen);
  return figure(chart.svg("level-points"), "Above level 0, each point is two solves.");
}

std::string corrections_plot(const Run& run, std::size_t output, const Pen& pen) {
  Extent extent;
  const auto sizes = by_level(run, extent, [&](const LevelEstimate& level) {
    return std::abs(level.estimates.at(output));
  });
  const auto errors = by_level(
      run, extent, [&](const LevelEstimate& level) { return level.std_errors.at(output); });
  if (extent.empty()) return "";
  Chart chart = level_chart(run, escaped(run.result.outputs[output].name, 18) + ": corrections",
                            {"absolute value", Axis::logarithmic(extent)});
  const Pen error_pen{"#555", "M-4 0h8m-4-4v8", false, 1.1, "4 3"};
  chart.series("error", errors, error_pen);
  chart.series("size", sizes, pen);
  chart.legend(pen, "what the level adds");
  chart.legend(error_pen, "its standard error");
  return figure(chart.svg("level-corrections"),
                "Level 0 gives the mean on the coarsest level. Values of 0 are not drawn.");
}

}  // namespace

std::string level_plots(const Run& run, const Pen& pen) {
  if (run.result.levels.empty()) return "";
  std::string plots = cost_plot(run, pen) + points_plot(run, pen);
  for (std::size_t k = 0; k < std::min(run.result.outputs.size(), most_outputs); ++k)
    plots += corrections_plot(run, k, pen);
  return element("h3", "Levels") + level_table(run.result) + element("div", plots, "plots");
}

}  // namespace mobiq::report
