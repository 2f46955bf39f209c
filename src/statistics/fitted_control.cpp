#include "statistics/fitted_control.hpp"

#include <algorithm>
#include <bit>
#include <numbers>

#include "sampling/node_source.hpp"
#include "statistics/error_bar/residuals.hpp"
#include "surrogates/cross_fit.hpp"

namespace mobiq {
namespace {

/// With fewer replicates, each fit would lack too much of the points.
constexpr unsigned least_fitted_replicates = 4;
/// These bound the nodes that are kept, and their variables and outputs, to about 32 MB.
constexpr std::uint64_t most_fitted_nodes = 1 << 15, most_fitted_numbers = 1 << 22;
/// At most eight ranks share the fits, so at each n they take at most this share of the model's
/// work, and at most so many multiply-adds, which is about a second.
constexpr double share_for_fits = 0.1, most_work_for_fits = 8e9;
/// Each replicate serves the others' fits. The covariance that this gives them is hidden from their
/// scatter, and can double the variance of their mean.
constexpr long double widening_for_shared_points = std::numbers::sqrt2_v<long double>;
/// A smaller gain may be the luck of one scatter against the other.
constexpr long double most_error_after_fit = 0.8L;

/// A statistic gains from the cancellation between its terms and its inputs, which separate fits
/// would spoil.
bool serves_a_statistic(const Problem& problem, std::size_t output) {
  return output >= problem.model_outputs() ||
         std::ranges::any_of(problem.derived, [&](const DerivedOutput& derived) {
           return std::ranges::count(derived.inputs, output) > 0;
         });
}

}  // namespace

bool is_worth_fitting(const Problem& problem, const SamplingScheme& scheme, std::uint64_t points) {
  const std::uint64_t most =
      std::min(most_fitted_nodes, most_fitted_numbers / (problem.dim + problem.outputs.size()));
  return is_dear(problem, scheme.level) && problem.control_variate != Use::off &&
         problem.has_pilot() && !problem.randomised &&
         problem.replicates >= least_fitted_replicates && std::has_single_bit(points) &&
         points <= most / problem.replicates && !is_weighted(scheme.plan, problem);
}

void apply_fitted_control(const Problem& problem, const SamplingScheme& scheme,
                          const OutputValues& values, Statistics& now) {
  const Columns variables(problem.dim, now.nodes);
  std::vector<unsigned> folds;
  for (unsigned r = 0; r < problem.replicates; ++r) {
    write_variables(problem, scheme, {0, r, 0, now.points}, variables, folds.size());
    folds.resize(folds.size() + now.points, r % cross_folds);
  }
  const double work =
      std::min(share_for_fits * node_cost(problem, scheme.level) * static_cast<double>(now.nodes),
               most_work_for_fits) /
      static_cast<double>(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    OutputStatistics& output = now.outputs[k];
    if (serves_a_statistic(problem, k) || output.scatter <= output.lasting_error()) continue;
    const CrossFit fit =
        cross_fit(problem, variables.nodes(now.nodes), values[k], folds, {}, {work});
    if (fit.terms == 0) continue;
    std::vector<double> residuals = values[k];
    for (std::size_t i = 0; i < residuals.size(); ++i) residuals[i] -= fit.held_out[i];
    const OutputStatistics left =
        statistics_of_residuals(problem, scheme.plan, residuals, now.points);
    OutputStatistics controlled = output;
    controlled.replicates = left.replicates;
    controlled.widening = widening_for_shared_points * left.widening;
    controlled.jump_error = left.jump_error;
    controlled.is_fitted = true;
    controlled.summarise_replicates();
    if (controlled.sampling_error < most_error_after_fit * output.sampling_error)
      output = std::move(controlled);
  }
}

}  // namespace mobiq
