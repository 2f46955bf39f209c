#include "surrogates/cross_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mobiq {
namespace {

/// A fold's fit ends after so many steps in a row that did not predict it better.
constexpr std::size_t patience = 3;
/// A larger polynomial must lower the squared error to this share, or its gain may be luck.
constexpr double worthwhile_share = 0.95;

/// One step of one fold's fit.
struct FoldStep {
  std::vector<double> fluctuation;
  /// The sum of squares of the fold's residuals, about the mean of the others'.
  double error = 0;
  FittedPolynomial polynomial;

  static auto members(auto& step) {
    return std::tie(step.fluctuation, step.error, step.polynomial);
  }
};

struct FoldFits {
  std::vector<double> values;
  std::vector<unsigned> folds;
  TermHints hints;
  /// Those of each fold.
  FitLimits limits;

  static auto members(auto& f) { return std::tie(f.values, f.folds, f.hints, f.limits); }
};

std::vector<FoldStep> fit_without_fold(const Problem& problem, Nodes variables,
                                       const FoldFits& fits, std::size_t fold) {
  const std::vector<double>& values = fits.values;
  const std::vector<unsigned>& folds = fits.folds;
  const std::size_t size = values.size();
  std::vector<std::size_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  const auto first_held = std::stable_partition(order.begin(), order.end(), [&](auto i) {
    return folds[i] != fold && folds[i] != in_no_fit;
  });
  const auto fitted = static_cast<std::size_t>(first_held - order.begin());
  const Columns sorted(variables.columns(), size);
  std::vector<double> sorted_values(size);
  for (std::size_t i = 0; i < size; ++i) sorted_values[i] = values[order[i]];
  for (std::size_t j = 0; j < variables.columns(); ++j) {
    for (std::size_t i = 0; i < size; ++i) sorted[j][i] = variables[j][order[i]];
  }

  SparseFit fit(problem, sorted.nodes(size), sorted_values, fitted, fits.hints, fits.limits);
  std::vector<FoldStep> steps;
  std::size_t best = 0;
  do {
    FoldStep step{std::vector<double>(size), 0, fit.polynomial()};
    double mean = 0;
    for (std::size_t i = 0; i < size; ++i) {
      step.fluctuation[order[i]] = fit.fluctuation()[i];
      const double residual = sorted_values[i] - fit.fluctuation()[i];
      if (i < fitted) mean += residual / static_cast<double>(fitted);
      if (folds[order[i]] == fold) step.error += (residual - mean) * (residual - mean);
    }
    steps.push_back(std::move(step));
    if (steps.back().error < worthwhile_share * steps[best].error) best = steps.size() - 1;
  } while (steps.size() <= best + patience && fit.grow());
  return steps;
}

}  // namespace

SharedWork::Part fit_of_fold(const Problem& problem, const Packed& input) {
  return [&problem, fits = unpack<FoldFits>(input)](std::size_t fold, Nodes variables) {
    return pack(fit_without_fold(problem, variables, fits, fold));
  };
}

CrossFit cross_fit(const Problem& problem, Nodes variables, std::span<const double> values,
                   std::span<const unsigned> folds, const TermHints& hints, FitLimits limits) {
  const std::size_t size = values.size();
  CrossFit fit{std::vector<double>(size), std::vector<double>(size), 0};
  // In units of the largest change, squares stay in range.
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (std::size_t i = 0; i < size; ++i) {
    if (folds[i] == in_no_fit) continue;
    low = std::min(low, values[i]);
    high = std::max(high, values[i]);
  }
  const double unit = high / 2 - low / 2;
  if (!(unit > 0) || !std::isfinite(unit)) return fit;
  FoldFits scaled{{},
                  {folds.begin(), folds.end()},
                  hints,
                  {limits.work / cross_folds, limits.unbounded_degree}};
  for (const double value : values) scaled.values.push_back((value - values[0]) / unit);
  for (auto& [term, hinted] : scaled.hints) hinted /= unit;

  std::vector<std::vector<FoldStep>> paths;
  std::size_t longest = 0;
  for (const Packed& path : compute_parts(problem, {fit_of_fold, pack(scaled), cross_folds,
                                                    likely_cost(scaled.limits, size), variables})) {
    paths.push_back(unpack<std::vector<FoldStep>>(path));
    longest = std::max(longest, paths.back().size());
  }
  const auto at = [&](unsigned fold, std::size_t step) -> const FoldStep& {
    return paths[fold][std::min(step, paths[fold].size() - 1)];
  };
  std::size_t best = 0;
  double least = HUGE_VAL;
  for (std::size_t step = 0; step < longest; ++step) {
    double error = 0;
    for (unsigned fold = 0; fold < cross_folds; ++fold) error += at(fold, step).error;
    if (!(error < worthwhile_share * least)) continue;
    least = error;
    best = step;
  }
  for (unsigned fold = 0; fold < cross_folds; ++fold) {
    const FoldStep& step = at(fold, best);
    for (std::size_t i = 0; i < size; ++i) {
      fit.pooled[i] += unit * step.fluctuation[i] / cross_folds;
      if (folds[i] == fold) fit.held_out[i] = unit * step.fluctuation[i];
    }
    FittedPolynomial& polynomial = fit.polynomials.emplace_back(step.polynomial);
    polynomial.constant = values[0] + unit * polynomial.constant;
    for (double& coefficient : polynomial.coefficients) coefficient *= unit;
    fit.terms += polynomial.terms.size();
  }
  for (std::size_t i = 0; i < size; ++i) {
    if (folds[i] >= cross_folds) fit.held_out[i] = fit.pooled[i];
  }
  fit.terms = (fit.terms + cross_folds - 1) / cross_folds;
  return fit;
}

}  // namespace mobiq
