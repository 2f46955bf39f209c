#include "surrogates/sparse_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "simd/linear.hpp"
#include "surrogates/candidates.hpp"
#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

/// With fewer nodes for each term, the error of the coefficients outweighs what they gain.
constexpr double nodes_per_term = 2.5;
/// A step tries at most so many terms for each node, and so many in all.
constexpr std::size_t candidates_per_node = 8, most_candidates = 4000;
/// Trying the candidates of one step may take this share of the work.
constexpr double share_for_candidates = 0.04;
/// A term must explain this many times the variance of one residual; noise alone explains 1.
constexpr double least_significance = 4;
/// A term is refused if less than this share of its square is new to the fit.
constexpr double least_new_share = 0.02;
/// A step adds at least so many terms if they qualify, and none that gains under this share of the
/// best, since a large residual gives every candidate a share of its noise.
constexpr std::size_t least_step = 4;
constexpr double least_share_of_best = 1e-3;

using Term = ControlVariate::Term;

/// Solves L y = `right` in place, for the leading rows of the factor L.
void substitute_forward(const std::vector<std::vector<double>>& factor, std::span<double> right) {
  for (std::size_t k = 0; k < right.size(); ++k)
    right[k] = (right[k] - dot(factor[k].data(), right.data(), k)) / factor[k][k];
}

std::vector<const double*> starts_of(const std::vector<std::vector<double>>& columns) {
  std::vector<const double*> starts;
  starts.reserve(columns.size());
  for (const std::vector<double>& column : columns) starts.push_back(column.data());
  return starts;
}

}  // namespace

double likely_cost(FitLimits limits, std::size_t nodes) {
  // This was measured on smooth models in ten variables.
  constexpr double cost_per_squared_node = 200;
  return std::min(limits.work, cost_per_squared_node * std::pow(static_cast<double>(nodes), 2));
}

unsigned unbounded_degree(const Problem& problem, const Term& term) {
  unsigned sum = 0;
  for (const auto& [variable, degree] : term)
    sum += is_bounded(problem.density(variable)) ? 0 : degree;
  return sum;
}

bool raise_degree(const Problem& problem, const FitLimits& limits, std::size_t variable,
                  unsigned by, Term& term) {
  auto at = std::ranges::lower_bound(term, variable, {}, &ControlVariate::Factor::variable);
  if (at == term.end() || at->variable != variable) at = term.insert(at, {variable, 0});
  at->degree += by;
  return at->degree <= max_degree(problem.density(variable)) &&
         unbounded_degree(problem, term) <= limits.unbounded_degree;
}

SparseFit::SparseFit(const Problem& problem, Nodes variables, std::span<const double> values,
                     std::size_t fitted, const TermHints& hints, FitLimits limits)
    : problem_(problem),
      variables_(variables),
      hints_(hints),
      limits_(limits),
      fitted_(fitted),
      values_(values.begin(), values.end()),
      terms_(1),
      columns_{std::vector<double>(padded(values.size()), 1)},
      coefficients_(1),
      factor_{{std::sqrt(static_cast<double>(fitted))}} {
  const auto nodes = static_cast<double>(fitted);
  most_terms_ =
      static_cast<std::size_t>(std::min(nodes / nodes_per_term, std::sqrt(limits.work / nodes)));
  most_candidates_ =
      std::min({most_candidates, candidates_per_node * fitted,
                static_cast<std::size_t>(share_for_candidates * limits.work / nodes)});
  values_.resize(padded(values.size()));
  residual_ = values_;
  refit();
}

bool SparseFit::grow() {
  if (terms_.size() >= most_terms_) return false;
  const double variance = dot(residual_.data(), residual_.data(), fitted_) /
                          static_cast<double>(fitted_ - terms_.size());
  const double least_gain = least_significance * variance;
  if (!admit(most_promising(candidates(), least_gain), least_gain)) return false;
  refit();
  return true;
}

TermList SparseFit::candidates() const {
  std::vector<KnownTerm> known;
  for (std::size_t t = 1; t < terms_.size(); ++t)
    known.push_back({std::abs(coefficients_[t]), terms_[t]});
  for (const auto& [term, size] : hints_) known.push_back({size, term});
  return candidate_terms(problem_, limits_, std::move(known), settled_, most_candidates_);
}

std::vector<Term> SparseFit::most_promising(const TermList& candidates, double least_gain) const {
  const Nodes fitted(variables_[0].data(), fitted_, variables_.columns(), variables_.stride());
  std::vector<double> gains =
      PolynomialBasis(candidates, problem_).project(fitted, residual_.data());
  for (double& gain : gains) gain *= gain / static_cast<double>(fitted_);
  std::vector<std::size_t> order(gains.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t t) { return !(gains[t] > least_gain / 2); });
  const std::size_t most =
      std::min(std::max(least_step, terms_.size() / 2), most_terms_ - terms_.size());
  const auto leading = order.begin() + static_cast<long>(std::min(most, order.size()));
  std::partial_sort(order.begin(), leading, order.end(), [&](std::size_t a, std::size_t b) {
    return gains[a] != gains[b]
               ? gains[a] > gains[b]
               : std::ranges::lexicographical_compare(candidates[a], candidates[b]);
  });
  std::vector<Term> best;
  for (const std::size_t t : order) {
    if (best.size() == most || gains[t] < least_share_of_best * gains[order[0]]) break;
    best.emplace_back(candidates[t].begin(), candidates[t].end());
  }
  return best;
}

/// Extends the Cholesky factor by each term in turn, if it still gains enough after those before.
bool SparseFit::admit(const std::vector<Term>& terms, double least_gain) {
  const std::size_t before = terms_.size();
  std::vector<std::vector<double>> tried;
  for (const Term& term : terms) {
    tried.emplace_back(values_.size());
    PolynomialBasis({term}, problem_).combine(variables_, {1}, tried.back().data());
  }
  std::vector<const double*> others = starts_of(columns_);
  const std::vector<const double*> starts = starts_of(tried);
  others.insert(others.end(), starts.begin(), starts.end());
  others.push_back(residual_.data());
  const std::vector<double> products = inner_products(starts, others, fitted_);

  // The residual is orthogonal to the old columns, so only the new ones have a part of it.
  std::vector<std::size_t> places(before);
  std::iota(places.begin(), places.end(), 0);
  std::vector<double> parts(before);
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const double* product = &products[t * others.size()];
    std::vector<double> row;
    row.reserve(places.size());
    for (const std::size_t place : places) row.push_back(product[place]);
    substitute_forward(factor_, row);
    const double square = product[before + t],
                 fresh = square - dot(row.data(), row.data(), row.size());
    if (!(fresh > least_new_share * square)) {
      settled_.push_back(fingerprint(terms[t]));
      continue;
    }
    const double part =
        (product[others.size() - 1] - dot(row.data(), parts.data(), row.size())) / std::sqrt(fresh);
    if (!(part * part > least_gain)) continue;
    row.push_back(std::sqrt(fresh));
    factor_.push_back(std::move(row));
    places.push_back(before + t);
    parts.push_back(part);
    terms_.push_back(terms[t]);
    settled_.push_back(fingerprint(terms[t]));
    columns_.push_back(std::move(tried[t]));
  }
  return terms_.size() > before;
}

/// Solves for a correction from the residual, which also mends the rounding of earlier steps.
void SparseFit::refit() {
  std::vector<double> change = inner_products({residual_.data()}, starts_of(columns_), fitted_);
  substitute_forward(factor_, change);
  coefficients_.resize(terms_.size());
  for (std::size_t k = change.size(); k-- > 0;) {
    change[k] /= factor_[k][k];
    for (std::size_t i = 0; i < k; ++i) change[i] -= factor_[k][i] * change[k];
    coefficients_[k] += change[k];
  }
  fluctuation_.assign(values_.size(), 0);
  for (std::size_t t = 1; t < terms_.size(); ++t)
    add_multiple(coefficients_[t], columns_[t].data(), values_.size(), fluctuation_.data());
  for (std::size_t i = 0; i < values_.size(); ++i)
    residual_[i] = values_[i] - coefficients_[0] - fluctuation_[i];
}

}  // namespace mobiq
