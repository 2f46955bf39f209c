#include "planning/control/control_fit.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "planning/control/neighbours.hpp"
#include "planning/control/sample_polynomials.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

using Vector = std::vector<double>;
using Term = ControlVariate::Term;

/// The relative squared error of a fit that is exact.
constexpr double squared_rounding = 1e-30;
/// Conjugate gradients stop when a further step would remove less than this share of the misfit.
constexpr double least_descent = 0.01;
constexpr int most_descent_steps = 40;

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

struct Polynomial {
  std::vector<Term> terms;
  /// One for each term, then the constant.
  Vector coefficients{0};
};

/// Fits a sparse polynomial to one output, whose values it scales to about 1.
class Fit {
 public:
  Fit(const Problem& problem, const Basis& basis, const Sample& sample, const Vector& values)
      : problem_(problem),
        basis_(basis),
        sample_(sample),
        weights_(sample.weights),
        values_(values) {
    for (std::size_t i = 0; i < values.size(); ++i)
      unit_ = std::max(unit_, std::abs(values[i]) * weights_[i]);
    for (double& value : values_) value = unit_ > 0 ? value / unit_ : 0;
    std::fill(weights_.begin() + static_cast<std::ptrdiff_t>(first_held_back()), weights_.end(), 0);
  }

  Polynomial run(std::size_t most_terms) {
    solve();
    const double at_first = held_back_error(),
                 rounding = squared_rounding * weighted_square(values_);
    deviation_ = std::sqrt(weighted_square(residuals_));
    Polynomial best = polynomial_;
    double lowest = at_first;
    const bool insists = problem_.control_variate == Use::on;
    for (int round = 0, idle = 0; round < tuning::control::most_rounds &&
                                  idle < tuning::control::most_idle_rounds && lowest > rounding;
         ++round) {
      grow(most_terms, insists && round == 0);
      solve();
      const double error = held_back_error();
      idle = error < tuning::control::progress * lowest ? 0 : idle + 1;
      if (error >= tuning::control::improvement * lowest && !(insists && round == 0)) continue;
      lowest = error;
      best = polynomial_;
    }
    if (lowest > tuning::control::worth_using * at_first && !insists) return {};
    polynomial_ = std::move(best);
    weights_ = sample_.weights;
    solve();
    for (double& coefficient : polynomial_.coefficients) coefficient *= unit_;
    return std::isfinite(held_back_error()) ? polynomial_ : Polynomial{};
  }

 private:
  std::size_t first_held_back() const {
    return sample_.size - sample_.size / tuning::control::held_back_divisor;
  }

  double held_back_error() const {
    double sum = 0;
    for (std::size_t i = first_held_back(); i < sample_.size; ++i)
      sum += sample_.weights[i] * residuals_[i] * residuals_[i];
    return sum;
  }

  Vector weighted(Vector values) const {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] *= weights_[i];
    return values;
  }
  double weighted_square(const Vector& values) const { return inner(values, weighted(values)); }

  /// Solves the least-squares problem by conjugate gradients, which take few steps since the terms
  /// are orthonormal.
  void solve() {
    const SamplePolynomials terms(problem_, sample_, polynomial_.terms);
    const auto evaluate = [&](const Vector& coefficients) {
      Vector values = terms.combine(coefficients);
      for (double& value : values) value += coefficients.back();
      return values;
    };
    residuals_ = evaluate(polynomial_.coefficients);
    for (std::size_t i = 0; i < sample_.size; ++i) residuals_[i] = values_[i] - residuals_[i];
    Vector direction(polynomial_.coefficients.size());
    double last_norm = 1;
    for (int step = 0; step < most_descent_steps; ++step) {
      const Vector pull = weighted(residuals_);
      Vector gradient = terms.project(pull);
      gradient.push_back(std::accumulate(pull.begin(), pull.end(), 0.0));
      const double norm = inner(gradient, gradient), misfit = inner(pull, residuals_);
      if (!(norm > least_descent * misfit) && (step > 0 || norm == 0)) return;
      for (std::size_t t = 0; t < direction.size(); ++t)
        direction[t] = gradient[t] + norm / last_norm * direction[t];
      last_norm = norm;
      const Vector change = evaluate(direction);
      const double length = norm / weighted_square(change);
      if (!std::isfinite(length)) return;
      for (std::size_t t = 0; t < direction.size(); ++t)
        polynomial_.coefficients[t] += length * direction[t];
      for (std::size_t i = 0; i < sample_.size; ++i) residuals_[i] -= length * change[i];
    }
  }

  /// Drops the terms that turned out not to matter, and adds the most promising.
  void grow(std::size_t most_terms, bool anyhow) {
    const double negligible =
        std::sqrt(tuning::control::negligible_variances * weighted_square(residuals_) /
                  static_cast<double>(sample_.size));
    Polynomial kept{{}, {}};
    for (std::size_t t = 0; t < polynomial_.terms.size(); ++t) {
      if (std::abs(polynomial_.coefficients[t]) < negligible) continue;
      kept.terms.push_back(polynomial_.terms[t]);
      kept.coefficients.push_back(polynomial_.coefficients[t]);
    }
    // Enough candidates for a few degrees in every variable, at a cost in proportion to the fit's.
    constexpr std::size_t per_kept_term = 8, per_variable = 4, per_allowed_term = 6, spare = 64;
    const std::size_t pool =
        spare + std::min(per_kept_term * kept.terms.size() + per_variable * problem_.dim,
                         per_allowed_term * most_terms);
    const auto candidates =
        neighbours(problem_, basis_, kept.terms, kept.coefficients, deviation_, pool);
    // Each term has its own variance, so that one far node cannot make a high degree look
    // significant.
    const Vector sums =
        SamplePolynomials(problem_, sample_, candidates).project(weighted(residuals_), true);
    const auto correlations = std::span(sums).first(candidates.size()),
               variances = std::span(sums).last(candidates.size());

    const double threshold =
        anyhow ? 0
               : tuning::control::base_threshold +
                     tuning::control::threshold_per_log * std::log(static_cast<double>(pool));
    std::vector<std::pair<double, std::size_t>> promising;
    for (std::size_t t = 0; t < candidates.size(); ++t) {
      const double square = correlations[t] * correlations[t];
      if (square > threshold * variances[t]) promising.emplace_back(-square, t);
    }
    std::sort(promising.begin(), promising.end());
    promising.resize(std::min(
        {promising.size(), most_terms - kept.terms.size(), anyhow ? problem_.dim : most_terms}));
    for (const auto& [order, t] : promising) kept.terms.push_back(candidates[t]);
    kept.coefficients.resize(kept.terms.size());
    kept.coefficients.push_back(polynomial_.coefficients.back());
    polynomial_ = std::move(kept);
  }

  const Problem& problem_;
  const Basis& basis_;
  const Sample& sample_;
  Vector weights_, values_, residuals_;
  double unit_ = 0, deviation_ = 0;
  Polynomial polynomial_;
};

}  // namespace

ControlVariate fit_control_variate(const Pilot& pilot, const Basis& basis, const Sample& sample,
                                   std::size_t most_terms) {
  const Problem& problem = pilot.problem();
  std::vector<Polynomial> polynomials;
  std::map<Term, std::size_t> places;
  ControlVariate control;
  for (const Vector& values : sample.values) {
    polynomials.push_back(Fit(problem, basis, sample, values).run(most_terms));
    for (const Term& term : polynomials.back().terms) {
      if (places.try_emplace(term, places.size()).second) control.terms.push_back(term);
    }
  }
  if (control.terms.empty()) return control;
  control.coefficients.resize(problem.outputs.size());
  for (std::size_t k = 0; k < polynomials.size(); ++k) {
    const auto& [terms, coefficients] = polynomials[k];
    Vector& row = control.coefficients[pilot.watched()[k]];
    if (!terms.empty()) row.resize(control.terms.size());
    for (std::size_t t = 0; t < terms.size(); ++t) row[places[terms[t]]] = coefficients[t];
  }
  return control;
}

}  // namespace mobiq
