#include "methods/few_solves/verdict/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "grids/corners.hpp"
#include "methods/few_solves/tuning.hpp"

namespace mobiq {
namespace {

/// What a residual has beyond its forecast.
double beyond(double forecast, double residual) {
  const double excess = residual - tuning::verdict::norm_margin * forecast;
  return std::isnan(excess) ? HUGE_VAL : std::max(excess, 0.0);
}

/// Without a budget the user pays in time, and a fit must not take far longer than the calls.
double work_for_fits(const Problem& problem, std::size_t calls) {
  using namespace tuning::residuals;
  if (problem.budget > 0 || is_dear(problem)) return work;
  return std::min(work, work_per_call_work * static_cast<double>(calls) * node_cost(problem));
}

/// How large an interaction may be hidden from the grid, by the signs that it has of one.
double hidden_norm(const SparseGrid& grid, std::span<const double> values,
                   const Surpluses& surpluses, const GridErrors& errors) {
  const double miss = miss_at_corners(grid, values, surpluses.coupling() / surpluses.scale());
  return std::max(beyond(tuning::verdict::corner_margin * errors.at_corner, miss),
                  surpluses.concealed_norm());
}

/// `floor` is the residual that rounding explains, and `half_width` that of the random points. A
/// residual of up to `hidden` counts as unexplained even if it was foreseen.
GridVerdict judge_grid(const Surpluses& surpluses, const GridErrors& errors, double hidden,
                       const ControlledMean& random, double floor, double half_width) {
  using namespace tuning::verdict;
  GridVerdict verdict{surpluses.integral()};
  const double unexplained = std::max(beyond(errors.norm + floor, random.left_by_grid),
                                      beyond(floor, std::min(random.left_by_grid, hidden)));
  verdict.unexplained = std::min(unexplained / surpluses.scale(), 1.0);
  // The mean of a residual is at most its norm.
  verdict.bound =
      errors.latest + errors.by_chance + remainders_in_bound * errors.integral + unexplained;
  const auto distance = static_cast<double>(std::abs(verdict.integral - random.statistics.mean));
  verdict.vetoed = !(distance <= verdict.bound + veto_half_widths * half_width);
  verdict.foreseen_error = likely_share * std::sqrt(errors.integral) *
                           std::sqrt(std::max(errors.latest, errors.integral));
  // What a polynomial explains is smooth, so the grid may yet find it.
  const double unforeseen = beyond(errors.norm + floor, random.least_left);
  verdict.unforeseen_error =
      std::max(integral_per_norm * unforeseen * std::min(unforeseen / random.deviation, 1.0),
               distance - likely_errors * random.likely_error - verdict.foreseen_error);
  return verdict;
}

}  // namespace

Verdict::Verdict(const Problem& problem, const RandomPoints& random, const RandomPoints& earlier,
                 const TailRays& rays, const AdaptiveGrid* grid)
    : blocks_(problem, random, rays),
      intervals_(blocks_.problem()),
      diagnosis_(blocks_.diagnosis()) {
  const FitNodes nodes(problem, random, earlier, rays);
  std::vector<Column> columns;
  for (std::size_t k = 0; k < problem.outputs.size(); ++k) {
    Column& column = columns.emplace_back(Column{random.values[k], {}});
    for (const OutputValues* more : {&earlier.values, &rays.values()}) {
      if (!more->empty())
        column.random.insert(column.random.end(), (*more)[k].begin(), (*more)[k].end());
    }
    if (grid) column.grid = grid->values(k);
    Total total{blocks_.plain().outputs[k]};
    const DerivedOutput* derived = problem.derived_output(k);
    judge(derived ? linearised(*derived, k, columns, total) : column, nodes, grid, total);
    totals_.push_back(std::move(total));
  }
  bool all_resolved = true;
  for (std::size_t k = 0; k < totals_.size(); ++k) {
    if (const auto other = problem.other_part(k)) totals_[k].other_part = totals_[*other].mean;
    all_resolved = all_resolved && has_resolved(k);
  }
  if (all_resolved) diagnosis_ = {{}, diagnosis_.remarks};
}

/// The tangent of a statistic at the means of its inputs is a function of the node, whose mean is
/// the statistic. This also sets the errors that `total` inherits from those inputs.
Verdict::Column Verdict::linearised(const DerivedOutput& derived, std::size_t output,
                                    const std::vector<Column>& columns, Total& total) const {
  std::vector<MeanOfTerms> means;
  std::vector<long double> digits_bounds;
  for (const std::size_t k : derived.inputs) {
    means.push_back(
        {totals_[k].mean, outputs_[k].estimate_is_the_grids ? 0 : outputs_[k].random.likely_error});
    digits_bounds.push_back(totals_[k].digits_bound);
  }
  const Linearisation tangent = derived.linearise({total.mean, total.scatter}, means);
  const long double divisor = tangent.divisor * total_mass(blocks_.problem());
  Column column = columns[output];
  for (const auto nodes : {&Column::random, &Column::grid}) {
    for (std::size_t i = 0; i < (column.*nodes).size(); ++i) {
      long double value = (column.*nodes)[i] + tangent.constant;
      for (std::size_t input = 0; input < means.size(); ++input)
        value += tangent.slopes[input] * (columns[derived.inputs[input]].*nodes)[i];
      (column.*nodes)[i] = static_cast<double>(value / divisor);
    }
  }
  for (std::size_t input = 0; input < means.size(); ++input)
    total.rounding_error +=
        std::abs(tangent.slopes[input]) * totals_[derived.inputs[input]].rounding_error;
  total.ratio_bias =
      error_of_tangent(derived, tangent, {total.mean, total.scatter}, means) / divisor;
  total.rounding_error /= divisor;
  total.magnitude /= divisor;
  total.digits_bound =
      derived.digits_bound(blocks_.mean_of(column.random) * divisor, digits_bounds) / divisor;
  return column;
}

/// How far a statistic is from its tangent at the ends of its inputs' intervals, in standard
/// errors. That matters where its slope vanishes, as that of the variance of an even chance does.
long double Verdict::error_of_tangent(const DerivedOutput& derived, const Linearisation& tangent,
                                      MeanOfTerms own,
                                      const std::vector<MeanOfTerms>& means) const {
  long double worst = 0;
  for (const int side : {-1, 1}) {
    std::vector<MeanOfTerms> moved = means;
    for (std::size_t i = 0; i < moved.size(); ++i)
      moved[i].value += side * intervals_.half_width(totals_[derived.inputs[i]]);
    const auto at_moved = [&](const Linearisation& line) {
      long double value = own.value + line.constant;
      for (std::size_t i = 0; i < moved.size(); ++i) value += line.slopes[i] * moved[i].value;
      return value * tangent.divisor / line.divisor;
    };
    worst = std::max(worst, std::abs(at_moved(derived.linearise(own, moved)) - at_moved(tangent)));
  }
  return worst / intervals_.factor();
}

void Verdict::judge(const Column& column, const FitNodes& nodes, const AdaptiveGrid* grid,
                    Total& total) {
  const Problem& problem = blocks_.problem();
  std::optional<Surpluses> surpluses;
  if (grid) surpluses.emplace(grid->grid(), column.grid);
  const double work = work_for_fits(problem, column.random.size() + column.grid.size()) /
                      static_cast<double>(problem.outputs.size());
  const std::size_t output = outputs_.size();
  OutputVerdict& verdict =
      outputs_.emplace_back(OutputVerdict{controlled_mean(blocks_, nodes, output, column.random,
                                                          surpluses ? &*surpluses : nullptr, work),
                                          {}});
  const OutputStatistics& random = verdict.random.statistics;
  total.replicates = random.replicates;
  total.mean = random.mean;
  total.scatter = random.scatter;
  total.sampling_error = random.sampling_error;
  total.method =
      verdict.random.uses_grid || verdict.random.fitted_terms > 0 ? "net-with-surrogate" : "net";
  if (!grid) return;

  const auto half_width = static_cast<double>(intervals_.half_width(total));
  const auto floor =
      static_cast<double>(tuning::residuals::last_bits * total.rounding_error + total.digits_bound);
  const GridErrors errors = grid->errors_of(*surpluses);
  const double hidden =
      problem.smooth ? hidden_norm(grid->grid(), column.grid, *surpluses, errors) : 0;
  const GridVerdict& judged = verdict.grid.emplace(
      judge_grid(*surpluses, errors, hidden, verdict.random, floor, half_width));
  const long double distance = std::abs(judged.integral - random.mean);
  verdict.interval_is_the_grids = problem.smooth && !judged.vetoed && judged.bound < half_width;
  verdict.estimate_is_the_grids =
      verdict.interval_is_the_grids ||
      (!judged.vetoed &&
       judged.foreseen_error + judged.unforeseen_error < verdict.random.likely_error);
  if (verdict.interval_is_the_grids) {
    total.sampling_error = judged.bound / intervals_.factor();
  } else if (verdict.estimate_is_the_grids) {
    total.sampling_error += distance / intervals_.factor();
  } else if (distance - judged.bound > half_width) {
    // Either may be the one that is wrong, so the interval reaches the grid's.
    total.sampling_error = (distance - judged.bound) / intervals_.factor();
  }
  if (problem.smooth && verdict.random.uses_grid &&
      nodes.random_points < tuning::verdict::least_to_undercut_bound) {
    const long double reach = judged.bound + (verdict.estimate_is_the_grids ? 0 : distance);
    total.sampling_error = std::max(
        total.sampling_error, std::min(reach / intervals_.factor(), verdict.random.plain_error));
  }
  total.grid_error = judged.bound;
  if (!verdict.estimate_is_the_grids) return;
  total.mean = judged.integral;
  total.method = "sparse-grid";
}

/// Whether the grid has followed an output into the tails, of which few random points know little.
bool Verdict::has_resolved(std::size_t output) const {
  const OutputVerdict& verdict = outputs_[output];
  return verdict.grid && !verdict.grid->vetoed &&
         totals_[output].measured_tail.value_or(0) < tuning::verdict::most_resolved_tail &&
         verdict.grid->bound < tuning::verdict::resolved_share * totals_[output].magnitude;
}

}  // namespace mobiq
