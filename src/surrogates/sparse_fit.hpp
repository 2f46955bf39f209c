// A sparse sum of the weights' orthonormal polynomials, fitted by least squares. It grows greedily:
// each step tries the neighbours of its terms, and keeps those that explain more than noise would.
#pragma once

#include <climits>

#include "core/columns.hpp"
#include "problem/problem.hpp"
#include "surrogates/term_list.hpp"

namespace mobiq {

/// Terms that another method has found in the function, with their sizes. They say where to look.
using TermHints = std::vector<std::pair<ControlVariate::Term, double>>;

struct FitLimits {
  /// The multiply-adds of the whole fit.
  double work = 0;
  /// The most that the degrees of a term's unbounded variables add up to.
  unsigned unbounded_degree = UINT_MAX;
};

/// About the time of a fit to so many nodes, in the units of `Model::cost`.
double likely_cost(FitLimits limits, std::size_t nodes);

unsigned unbounded_degree(const Problem& problem, const ControlVariate::Term& term);

/// Returns false if the variable's polynomials or the limits do not go that high.
bool raise_degree(const Problem& problem, const FitLimits& limits, std::size_t variable,
                  unsigned by, ControlVariate::Term& term);

struct FittedPolynomial {
  double constant = 0;
  std::vector<ControlVariate::Term> terms;
  std::vector<double> coefficients;

  static auto members(auto& p) { return std::tie(p.constant, p.terms, p.coefficients); }
};

class SparseFit {
 public:
  /// Fits the first `fitted` of the values, and predicts all of them. `problem`, the variables and
  /// `hints` must outlive it.
  SparseFit(const Problem& problem, Nodes variables, std::span<const double> values,
            std::size_t fitted, const TermHints& hints, FitLimits limits);

  /// Adds up to half as many terms again, or returns false if none is worth its place.
  bool grow();
  /// The polynomial less its mean, at every node.
  const std::vector<double>& fluctuation() const { return fluctuation_; }
  FittedPolynomial polynomial() const {
    return {coefficients_[0],
            {terms_.begin() + 1, terms_.end()},
            {coefficients_.begin() + 1, coefficients_.end()}};
  }

 private:
  using Term = ControlVariate::Term;

  TermList candidates() const;
  std::vector<Term> most_promising(const TermList& candidates, double least_gain) const;
  bool admit(const std::vector<Term>& terms, double least_gain);
  void refit();

  const Problem& problem_;
  Nodes variables_;
  const TermHints& hints_;
  FitLimits limits_;
  std::size_t fitted_, most_terms_, most_candidates_;
  std::vector<double> values_, residual_, fluctuation_;

  // The constant is the first term.
  std::vector<Term> terms_;
  std::vector<std::vector<double>> columns_;
  std::vector<double> coefficients_;
  /// The rows of the Cholesky factor of the columns' inner products.
  std::vector<std::vector<double>> factor_;
  /// The fingerprints of the terms that are in the fit, or that the nodes cannot tell from those.
  std::vector<std::uint64_t> settled_;
};

}  // namespace mobiq
