#include "surrogates/ridge_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <set>

#include "dense/decompositions.hpp"
#include "simd/linear.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

// These were chosen on the piston model.
/// The second pass takes the sizes from the first.
constexpr int ridge_passes = 2;
constexpr std::size_t most_ridge_terms = 600;
/// The fit is to leave this share of the sparse fit's residual variance.
constexpr double expected_noise_share = 0.15;
/// A term is expected to be smaller than its parent by the root of its variable's share of the
/// variance in higher terms, times the first factor, and within the other two. A share of its slope
/// counts too, since the higher terms may not have been found.
constexpr double fall_factor = 1.2, least_fall = 0.01, most_fall = 0.7, share_of_slope = 0.05;

using SizedTerm = std::pair<double, ControlVariate::Term>;

std::vector<double> falls_by_variable(const Problem& problem, const FittedPolynomial& known) {
  std::vector<double> falls(problem.dim);
  double variance = 0;
  for (std::size_t t = 0; t < known.terms.size(); ++t) {
    const ControlVariate::Term& term = known.terms[t];
    const double square = known.coefficients[t] * known.coefficients[t];
    const bool is_slope = term.size() == 1 && term[0].degree == 1;
    for (const auto& factor : term)
      falls[factor.variable] += (is_slope ? share_of_slope : 1) * square;
    variance += square;
  }
  for (double& fall : falls)
    fall = std::clamp(fall_factor * std::sqrt(fall / variance), least_fall, most_fall);
  return falls;
}

/// The terms that are expected to be largest.
std::vector<SizedTerm> likely_terms(const Problem& problem, const FitLimits& limits,
                                    const FittedPolynomial& known, std::size_t count) {
  const std::vector<double> falls = falls_by_variable(problem, known);
  std::vector<std::size_t> variables(problem.dim);
  std::iota(variables.begin(), variables.end(), 0);
  std::ranges::stable_sort(variables, std::greater(), [&](std::size_t j) { return falls[j]; });
  // The children in further variables would never get a place.
  constexpr std::size_t most_variables = 32;
  variables.resize(std::min(variables.size(), most_variables));
  std::priority_queue<SizedTerm> waiting;
  for (std::size_t t = 0; t < known.terms.size(); ++t)
    waiting.emplace(std::abs(known.coefficients[t]), known.terms[t]);
  std::set<ControlVariate::Term> taken;
  std::vector<SizedTerm> found;
  while (!waiting.empty() && found.size() < count) {
    const SizedTerm parent = waiting.top();
    waiting.pop();
    if (!taken.insert(parent.second).second) continue;
    found.push_back(parent);
    for (const std::size_t j : variables) {
      ControlVariate::Term child = parent.second;
      if (raise_degree(problem, limits, j, 1, child))
        waiting.emplace(parent.first * falls[j], std::move(child));
    }
  }
  return found;
}

FittedPolynomial fit_with_sizes(const Problem& problem, Nodes variables,
                                std::span<const double> values, const std::vector<SizedTerm>& terms,
                                double noise) {
  const std::size_t size = terms.size() + 1;
  // Each column is multiplied by its term's size, so that all coefficients are held alike. The
  // constant's is so large that it is free.
  constexpr double size_of_constant = 100;
  const Columns columns(size, values.size());
  std::vector<const double*> starts;
  for (std::size_t t = 0; t < size; ++t) starts.push_back(columns[t]);
  for (std::size_t t = 0; t < terms.size(); ++t)
    PolynomialBasis({terms[t].second}, problem).combine(variables, {terms[t].first}, columns[t]);
  std::fill_n(columns[terms.size()], values.size(), size_of_constant);
  std::vector<double> products = inner_products(starts, starts, values.size());
  for (std::size_t t = 0; t < size; ++t) products[t * size + t] += noise;
  const std::vector<double> scaled =
      solve_positive_definite(products, inner_products({values.data()}, starts, values.size()));
  FittedPolynomial fitted{size_of_constant * scaled.back(), {}, {}};
  for (std::size_t t = 0; t < terms.size(); ++t) {
    fitted.terms.push_back(terms[t].second);
    fitted.coefficients.push_back(terms[t].first * scaled[t]);
  }
  return fitted;
}

FittedPolynomial ridge_fit(const Problem& problem, Nodes variables, std::span<const double> values,
                           FittedPolynomial sparse, double noise, FitLimits limits) {
  const auto nodes = static_cast<double>(values.size());
  const std::size_t count =
      std::min({most_ridge_terms, values.size(),
                static_cast<std::size_t>(std::sqrt(limits.work / ridge_passes / nodes))});
  if (sparse.terms.empty() || 2 * count < 3 * sparse.terms.size() || !(noise > 0)) return sparse;
  for (int pass = 0; pass < ridge_passes; ++pass)
    sparse =
        fit_with_sizes(problem, variables, values, likely_terms(problem, limits, sparse, count),
                       expected_noise_share * noise);
  return sparse;
}

FittedPolynomial ridge_fit_without_fold(const Problem& problem, Nodes variables,
                                        const RidgeFits& fits, std::size_t part) {
  FittedPolynomial fitted = fits.sparse[part];
  const double constant = std::exchange(fitted.constant, 0);
  const Columns others(variables.columns(), fits.values.size());
  std::vector<double> scaled;
  for (std::size_t i = 0; i < fits.values.size(); ++i) {
    if (fits.folds[i] == fits.first_fold + part) continue;
    for (std::size_t j = 0; j < variables.columns(); ++j)
      others[j][scaled.size()] = variables[j][i];
    scaled.push_back((fits.values[i] - constant) / fits.unit);
  }
  for (double& coefficient : fitted.coefficients) coefficient /= fits.unit;
  fitted = ridge_fit(problem, others.nodes(scaled.size()), scaled, std::move(fitted), fits.noise,
                     fits.limits);
  for (double& coefficient : fitted.coefficients) coefficient *= fits.unit;
  fitted.constant = constant + fits.unit * fitted.constant;
  return fitted;
}

}  // namespace

SharedWork::Part ridge_fit_of_fold(const Problem& problem, const Packed& input) {
  return [&problem, fits = unpack<RidgeFits>(input)](std::size_t part, Nodes variables) {
    return pack(ridge_fit_without_fold(problem, variables, fits, part));
  };
}

std::vector<FittedPolynomial> ridge_fits(const Problem& problem, Nodes variables,
                                         const RidgeFits& fits) {
  std::vector<FittedPolynomial> fitted;
  for (const Packed& part :
       compute_parts(problem, {ridge_fit_of_fold, pack(fits), fits.sparse.size(),
                               likely_cost(fits.limits, fits.values.size()), variables}))
    fitted.push_back(unpack<FittedPolynomial>(part));
  return fitted;
}

}  // namespace mobiq
