#include "report/plots/sample_plots.hpp"

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "report/drawing/chart.hpp"
#include "report/drawing/markup.hpp"

namespace mobiq::report {
namespace {

using Rows = std::vector<std::size_t>;

/// A plot leaves out so much of the probability on each side, where a heavy tail would squash it.
constexpr double hidden_tail = 0.002;
constexpr std::size_t curve_points = 200, most_dots = 500, most_inputs = 4, trend_bins = 8;

/// Some numbers of the rows in rising order, with the probability up to each.
struct Ranking {
  Rows rows;
  std::vector<double> values, below;

  double quantile(double probability) const {
    return values[std::min<std::size_t>(
        std::ranges::lower_bound(below, probability) - below.begin(), values.size() - 1)];
  }
  double probability(double value) const {
    const auto past = std::ranges::upper_bound(values, value) - values.begin();
    return past == 0 ? 0 : below[past - 1];
  }
  Extent middle() const { return {quantile(hidden_tail), quantile(1 - hidden_tail)}; }
};

Ranking ranking_of(const Samples& samples, Rows rows, const std::vector<double>& table,
                   std::size_t column) {
  const std::size_t width = table.size() / samples.size();
  std::ranges::stable_sort(rows, {}, [&](std::size_t i) { return table[i * width + column]; });
  Ranking ranking{std::move(rows), {}, {}};
  double sum = 0;
  for (const std::size_t i : ranking.rows) {
    ranking.values.push_back(table[i * width + column]);
    ranking.below.push_back(sum += samples.weights[i]);
  }
  for (double& part : ranking.below) part /= sum;
  return ranking;
}

double effective_rows(const Samples& samples, const Rows& rows) {
  double sum = 0, squares = 0;
  for (const std::size_t i : rows) {
    sum += samples.weights[i];
    squares += samples.weights[i] * samples.weights[i];
  }
  return sum * sum / squares;
}

/// A quantile or a probability of the run, as a point of the distribution function.
struct Mark {
  Point at, from, to;
};

std::vector<Mark> marks_of(const Run& run, const std::string& output) {
  std::vector<Mark> marks;
  for (const OutputEstimate& found : run.result.outputs) {
    const std::string_view name = found.name;
    if (!found.interval || !name.ends_with(')')) continue;
    const auto [low, high] = *found.interval;
    const std::size_t last = name.find_last_of(",<>= ");
    const auto number = last == std::string_view::npos
                            ? std::nullopt
                            : parse_number(name.substr(last + 1, name.size() - last - 2));
    if (!number) continue;
    if (name.substr(0, last + 1) == concat("quantile(", output, ","))
      marks.push_back({{found.estimate, *number}, {low, *number}, {high, *number}});
    const std::size_t sign = name.find_last_of("<>");
    if (sign == std::string_view::npos ||
        trimmed(name.substr(0, sign)) != concat("probability(", output))
      continue;
    const auto below = [&](double probability) {
      return Point{*number, name[sign] == '<' ? probability : 1 - probability};
    };
    marks.push_back({below(found.estimate), below(low), below(high)});
  }
  return marks;
}

std::string histogram(const Run& run, const std::string& name, const Ranking& ranking,
                      double points, const Pen& pen) {
  const Extent range = ranking.middle();
  // Rice's rule.
  const int bins = std::clamp(static_cast<int>(2 * std::cbrt(points)), 5, 50);
  const long double width = (range.high - range.low) / bins;
  std::vector<Span> steps;
  std::vector<Point> outline{{range.low, 0}};
  Extent heights{0, 0};
  double before = ranking.probability(std::nextafter(static_cast<double>(range.low), -HUGE_VAL));
  for (int k = 1; k <= bins; ++k) {
    const long double right = k == bins ? range.high : range.low + k * width;
    const double now = ranking.probability(static_cast<double>(right));
    const long double height = (now - std::exchange(before, now)) / width;
    heights.add(1.08L * height);
    for (const long double x : {right - width, right}) {
      steps.push_back({x, 0, height});
      outline.push_back({x, height});
    }
  }
  outline.push_back({range.high, 0});
  Chart chart(concat(escaped(name, 18), ": histogram"), stamp_of(run),
              {escaped(name, 30), Axis::linear(range)}, {"density", Axis::linear(heights, 0)});
  chart.band("bins", steps, {pen.colour});
  chart.series("density", outline, {pen.colour});
  return figure(chart.svg("histogram"),
                concat("Of ", ranking.rows.size(), " random points, less the outer ",
                       100 * hidden_tail, "% on each side."));
}

std::string distribution_function(const Run& run, const std::string& name, const Ranking& ranking,
                                  double points, const Pen& pen) {
  const std::vector<Mark> marks = marks_of(run, name);
  Extent range = ranking.middle();
  std::vector<double> levels;
  for (std::size_t k = 0; k <= curve_points; ++k) {
    const double share = static_cast<double>(k) / curve_points;
    levels.push_back(static_cast<double>(range.low + share * (range.high - range.low)));
    levels.push_back(ranking.quantile(hidden_tail + share * (1 - 2 * hidden_tail)));
  }
  for (const Mark& mark : marks) {
    for (const Point& end : {mark.from, mark.to}) range.add(end.x);
  }
  for (const long double end : {range.low, range.high}) levels.push_back(static_cast<double>(end));
  std::ranges::sort(levels);
  // This is the bound of Dvoretzky, Kiefer and Wolfowitz for independent points, so it is cautious.
  const double margin = std::sqrt(std::log(2 / (1 - run.result.confidence)) / (2 * points));
  std::vector<Point> curve;
  std::vector<Span> band;
  for (const double level : levels) {
    const double below = ranking.probability(level);
    curve.push_back({level, below});
    band.push_back({level, std::max(below - margin, 0.0), std::min(below + margin, 1.0)});
  }
  Chart chart(concat(escaped(name, 18), ": distribution function"), stamp_of(run),
              {escaped(name, 30), Axis::linear(range)},
              {"probability below", Axis::linear({0, 1}, 0.03)});
  chart.band("band", band, {pen.colour});
  chart.series("distribution", curve, {pen.colour});
  chart.legend({pen.colour}, concat("random points, ", 100 * run.result.confidence, "% band"));
  const Pen mark_pen{"#222", numbered_pen(0).marker, pen.hollow, 1.6};
  for (const Mark& mark : marks) {
    chart.series("mark-interval", {mark.from, mark.to}, {mark_pen.colour});
    chart.series("mark", {mark.at}, mark_pen);
  }
  if (!marks.empty()) chart.legend(mark_pen, "quantiles and probabilities, with their intervals");
  return figure(chart.svg("distribution"),
                "The band holds the whole curve at once, so it is far wider than the interval of "
                "one quantile or probability.");
}

/// The means of a variable and of the output, in equally likely ranges of that variable.
std::vector<Point> binned_means(const Samples& samples, const Ranking& variable, std::size_t output,
                                Extent kept) {
  std::vector<Point> means(trend_bins);
  std::vector<long double> weights(trend_bins);
  for (std::size_t at = 0; at < variable.rows.size(); ++at) {
    const std::size_t i = variable.rows[at];
    const double middle = (variable.below[at] + (at > 0 ? variable.below[at - 1] : 0)) / 2;
    const auto bin = std::min(static_cast<std::size_t>(middle * trend_bins), trend_bins - 1);
    const long double value = samples.values[i * samples.outputs.size() + output];
    means[bin].x += samples.weights[i] * variable.values[at];
    means[bin].y += samples.weights[i] * std::clamp(value, kept.low, kept.high);
    weights[bin] += samples.weights[i];
  }
  for (std::size_t bin = 0; bin < trend_bins; ++bin)
    means[bin] = {means[bin].x / weights[bin], means[bin].y / weights[bin]};
  return means;
}

/// The variables whose binned means vary most, unless the indices say which matter.
Rows leading_inputs(const Samples& samples, const Rows& rows, std::size_t output,
                    const std::vector<IndexRow>& indices, Extent kept) {
  Rows leading;
  for (const IndexRow& row : indices) {
    const auto named = std::ranges::find(samples.variables, row.variable);
    if (named != samples.variables.end()) leading.push_back(named - samples.variables.begin());
  }
  if (leading.empty()) {
    std::vector<long double> spans;
    for (std::size_t j = 0; j < samples.dim; ++j) {
      Extent span;
      for (const Point& mean :
           binned_means(samples, ranking_of(samples, rows, samples.nodes, j), output, kept))
        span.add(mean.y);
      spans.push_back(span.high - span.low);
      leading.push_back(j);
    }
    std::ranges::stable_sort(leading, std::greater(), [&](std::size_t j) { return spans[j]; });
  }
  leading.resize(std::min(leading.size(), most_inputs));
  return leading;
}

}  // namespace

Rows random_rows(const Run& run) {
  Rows rows;
  for (std::size_t i = 0; i < run.samples.size() && run.result.levels.empty(); ++i) {
    if (run.samples.roles[i] == SampleRole::random && run.samples.weights[i] > 0) rows.push_back(i);
  }
  // Fewer points show no shape.
  constexpr double fewest = 16;
  return !rows.empty() && effective_rows(run.samples, rows) >= fewest ? rows : Rows{};
}

std::string distribution_plots(const Run& run, const Rows& rows, std::size_t output,
                               const Pen& pen) {
  const Ranking ranking = ranking_of(run.samples, rows, run.samples.values, output);
  if (!(ranking.middle().high > ranking.middle().low)) return "";
  const double points = effective_rows(run.samples, rows);
  const std::string& name = run.samples.outputs[output];
  return histogram(run, name, ranking, points, pen) +
         distribution_function(run, name, ranking, points, pen);
}

std::string input_plots(const Run& run, const Rows& rows, std::size_t output,
                        const std::vector<IndexRow>& indices, const Pen& pen) {
  const Samples& samples = run.samples;
  const std::string& name = samples.outputs[output];
  const Extent kept = ranking_of(samples, rows, samples.values, output).middle();
  if (!(kept.high > kept.low)) return "";
  std::string plots;
  for (const std::size_t j : leading_inputs(samples, rows, output, indices, kept)) {
    const Ranking variable = ranking_of(samples, rows, samples.nodes, j);
    const Extent range = variable.middle();
    if (!(range.high > range.low)) continue;
    std::vector<Point> dots;
    for (std::size_t at = 0; at < rows.size() && dots.size() < most_dots; ++at) {
      const Point dot{samples.nodes[rows[at] * samples.dim + j],
                      samples.values[rows[at] * samples.outputs.size() + output]};
      if (dot.x >= range.low && dot.x <= range.high && dot.y >= kept.low && dot.y <= kept.high)
        dots.push_back(dot);
    }
    std::vector<Point> trend = binned_means(samples, variable, output, kept);
    std::erase_if(
        trend, [&](const Point& mean) { return !(mean.x >= range.low && mean.x <= range.high); });
    Chart chart(concat(escaped(name, 18), " against ", escaped(samples.variables[j], 18)),
                stamp_of(run), {escaped(samples.variables[j], 30), Axis::linear(range)},
                {escaped(name, 30), Axis::linear(kept)});
    chart.dots("samples", dots, pen);
    chart.series("trend", trend, {"#222", "", false, 2});
    plots += figure(chart.svg("against-input"),
                    concat(dots.size(), " random points. The line joins the means of all in ",
                           trend_bins, " equally likely ranges."));
  }
  return plots;
}

}  // namespace mobiq::report
