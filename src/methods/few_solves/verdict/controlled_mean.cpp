#include "methods/few_solves/verdict/controlled_mean.hpp"

#include <algorithm>
#include <cmath>

#include "methods/few_solves/tuning.hpp"
#include "sampling/node_source.hpp"

namespace mobiq {
namespace {

double deviation_of(std::span<const double> values) {
  return static_cast<double>(spread_of({values.begin(), values.end()}).deviation);
}

std::vector<double> less(std::vector<double> values, const std::vector<double>& control) {
  for (std::size_t i = 0; i < values.size(); ++i) values[i] -= control[i];
  return values;
}

/// What the mean of some residuals over the random points may lack, as the rays show it.
struct Beyond {
  double of_tails, past_kink;
};

Beyond part_beyond(const FitNodes& nodes, std::vector<double> residuals, long double mean) {
  for (double& residual : residuals) residual -= static_cast<double>(mean);
  const auto [low, high] = std::ranges::minmax(std::span(residuals).first(nodes.random_points));
  const auto on_rays = std::span(residuals).subspan(nodes.before_rays);
  return {nodes.rays.part_beyond(nodes.random_points, std::max(-low, high), on_rays),
          nodes.rays.part_past_kink(nodes.random_points, std::max(-low, high), on_rays)};
}

TermHints largest_terms(const Surpluses& grid) {
  TermHints hints;
  for (const auto& [term, coefficient] : grid.terms())
    hints.emplace_back(term, std::abs(coefficient));
  std::ranges::stable_sort(hints, std::greater(), &TermHints::value_type::second);
  hints.resize(std::min(hints.size(), tuning::residuals::most_hints));
  return hints;
}

}  // namespace

FitNodes::FitNodes(const Problem& problem, const RandomPoints& random, const RandomPoints& earlier,
                   const TailRays& tail_rays)
    : random_points(random.size()), before_rays(random.size() + earlier.size()), rays(tail_rays) {
  const std::size_t size = block_size(random_points);
  for (std::size_t i = 0; i < random_points; ++i) folds.push_back(i / size % cross_folds);
  folds.resize(before_rays, in_every_fit);
  folds.resize(before_rays + rays.nodes().size() / problem.dim, in_no_fit);
  columns = Columns(problem.dim, folds.size());
  write_variables(problem, random.scheme, random.segment(), columns);
  for (std::size_t at = 0; at < rays.nodes().size(); ++at)
    columns[at % problem.dim][before_rays + at / problem.dim] = rays.nodes()[at];
  if (earlier.size() == 0) return;
  const Columns turned(problem.dim, earlier.size()), scratch(1, earlier.size());
  write_variables(problem, earlier.scheme, earlier.segment(), turned);
  rotate(problem, random.scheme.plan.reflections, Turn::from_model, turned.values(earlier.size()),
         scratch[0]);
  for (std::size_t j = 0; j < problem.dim; ++j)
    std::copy_n(turned[j], earlier.size(), columns[j] + random_points);
}

ControlledMean controlled_mean(const Blocks& blocks, const FitNodes& nodes, std::size_t output,
                               const std::vector<double>& values, const Surpluses* grid,
                               double work) {
  using namespace tuning::residuals;
  const Problem& problem = blocks.problem();
  ControlledMean found{blocks.statistics_of(output, values)};
  const double plain_beyond = part_beyond(nodes, values, found.statistics.mean).of_tails;
  found.plain_error = std::max<long double>(found.statistics.sampling_error, plain_beyond);
  const auto spread = [&](std::span<const double> all) {
    return deviation_of(all.first(nodes.before_rays));
  };
  found.deviation = found.left_by_grid = found.least_left = spread(values);
  // A polynomial that fits the points can still be far off in the tails, which its mean includes.
  long double least_risk = std::hypot(found.statistics.scatter, plain_beyond);
  // Only a close fit shows a kink, which is there whichever control is used.
  double past_kink = 0;
  const auto adopts = [&](const std::vector<double>& residuals) {
    const double left = spread(residuals);
    if (!(left < found.least_left) || problem.control_variate == Use::off) return false;
    found.least_left = left;
    OutputStatistics controlled = blocks.statistics_of(output, residuals);
    const Beyond beyond = part_beyond(nodes, residuals, controlled.mean);
    past_kink = std::max(past_kink, beyond.past_kink);
    const long double its_risk = std::hypot(controlled.scatter, beyond.of_tails);
    if (!(controlled.scatter < most_scatter * found.statistics.scatter && its_risk < least_risk))
      return false;
    least_risk = its_risk;
    found.statistics = std::move(controlled);
    return true;
  };

  std::vector<double> residuals = values;
  if (grid) {
    std::vector<double> left = less(values, grid->fluctuation(problem, nodes.variables()));
    found.left_by_grid = spread(left);
    found.uses_grid = adopts(left);
    if (found.uses_grid) residuals = std::move(left);
  }
  const auto [low, high] = std::ranges::minmax(std::span(values).first(nodes.before_rays));
  const double rounding = last_bits * 0x1p-52 * std::max(-low, high);
  if (problem.control_variate != Use::off && found.least_left > rounding && work >= least_work) {
    const CrossFit fit = cross_fit(problem, nodes.variables(), residuals, nodes.folds,
                                   grid ? largest_terms(*grid) : TermHints{}, {work});
    if (fit.terms > 0 && adopts(less(residuals, fit.held_out))) {
      found.fitted_terms = fit.terms;
      found.statistics.mean +=
          pooled_share * (blocks.mean_of(less(residuals, fit.pooled)) - found.statistics.mean);
      residuals = less(residuals, fit.held_out);
    }
  }
  OutputStatistics& statistics = found.statistics;
  statistics.sampling_error =
      std::max<long double>({statistics.sampling_error, past_kink,
                             part_beyond(nodes, std::move(residuals), statistics.mean).of_tails});
  found.likely_error = static_cast<double>(std::max(statistics.scatter / gain_of_whole_rule,
                                                    statistics.jump_error / jump_errors_per_error));
  return found;
}

}  // namespace mobiq
