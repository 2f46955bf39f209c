#include "estimators/surrogate.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "surrogates/polynomials.hpp"
#include "surrogates/ridge_fit.hpp"

namespace mobiq {
namespace {

/// Least squares treat all nodes alike, so far ones would pull the fit away from the mass. A random
/// node is far if its weight is below the first, and a chosen one past so many scales of a germ.
constexpr double least_fitted_weight = 0.02, farthest_fitted = 4.5;
/// A polynomial of a high degree has much of its variance beyond all points, where a rough function
/// does not follow it. So a fit that leaves over this share of the variance keeps to
/// `most_rough_degree`.
constexpr double least_rough_share = 1e-3;

struct FitRows {
  std::vector<std::pair<const Columns*, std::size_t>> nodes;
  Vector values;
  std::vector<unsigned> folds;

  void add(const Columns& germs, std::size_t node, double value, unsigned fold) {
    nodes.emplace_back(&germs, node);
    values.push_back(value);
    folds.push_back(fold);
  }
};

bool is_far(const Problem& problem, const Columns& germs, std::size_t node) {
  for (std::size_t j = 0; j < problem.dim; ++j) {
    const Density& density = problem.density(j);
    if (std::abs(germs[j][node] - density.location) > farthest_fitted * density.scale) return true;
  }
  return false;
}

/// Writes the polynomial at so many nodes from `first`.
void evaluate_range(PolynomialBasis& basis, const FittedPolynomial& polynomial,
                    const Columns& germs, std::size_t first, std::size_t count, double* out) {
  // A kernel reads whole vectors, so the nodes are copied to where those are in range.
  constexpr std::size_t batch = 512;
  const Columns nodes(germs.columns(), std::min(batch, count));
  std::array<double, batch> sums{};
  for (std::size_t done = 0; done < count; done += batch) {
    const std::size_t size = std::min(batch, count - done);
    if (!polynomial.terms.empty()) {
      for (std::size_t j = 0; j < germs.columns(); ++j)
        std::copy_n(germs[j] + first + done, size, nodes[j]);
      basis.combine(nodes.nodes(size), polynomial.coefficients, sums.data());
    }
    for (std::size_t i = 0; i < size; ++i) out[done + i] = polynomial.constant + sums[i];
  }
}

Vector polynomial_at(const Problem& problem, const FittedPolynomial& polynomial,
                     const Columns& germs, std::size_t count) {
  Vector values(count);
  PolynomialBasis basis(polynomial.terms, problem);
  evaluate_range(basis, polynomial, germs, 0, count, values.data());
  return values;
}

}  // namespace

Surrogate::Surrogate(const Problem& problem, std::size_t output,
                     const std::vector<const WeightedPoints*>& samples, const ChosenPoints& chosen,
                     FitLimits limits)
    : problem_(&problem), polynomials_(cross_folds) {
  FitRows rows;
  for (const WeightedPoints* sample : samples) {
    // Points that were aimed at a tail are light on purpose.
    const double least_weight = sample == samples.front() ? least_fitted_weight : 0;
    const std::size_t of_each_block =
        std::max<std::size_t>(most_fitted_points / sample->blocks(), 1);
    for (std::size_t i = 0; i < sample->size(); ++i) {
      const double value = sample->values[output][i];
      if (i % sample->block < of_each_block && sample->weights[i] >= least_weight &&
          !std::isnan(value))
        rows.add(sample->germs, i, value, fold_of(*sample, i));
    }
  }
  constexpr std::size_t fewest_points = std::size_t{2} * cross_folds;
  if (rows.values.size() < fewest_points || problem.control_variate == Use::off) return;
  const std::size_t random = rows.values.size();
  const auto [low, high] = std::ranges::minmax(rows.values);
  for (std::size_t i = 0; i < std::min(chosen.size(), most_fitted_points); ++i) {
    // A node along a rotated axis is far in no single germ, but its value shows it.
    const double value = chosen.values[output][i], margin = (high - low) / 4;
    if (!is_far(problem, chosen.germs, i) && value >= low - margin && value <= high + margin)
      rows.add(chosen.germs, i, value, in_every_fit);
  }
  const Columns germs(problem.dim, rows.values.size());
  for (std::size_t j = 0; j < problem.dim; ++j) {
    for (std::size_t i = 0; i < rows.nodes.size(); ++i)
      germs[j][i] = (*rows.nodes[i].first)[j][rows.nodes[i].second];
  }
  const double left = fit(germs, rows.values, rows.folds, limits);
  if (left <= least_rough_share || rows.values.size() == random) return;
  // Nodes that were chosen for a mean may crowd on a line, and pull the fit away from the rest.
  std::vector<FittedPolynomial> with_chosen =
      std::exchange(polynomials_, std::vector<FittedPolynomial>(cross_folds));
  rows.values.resize(random);
  rows.folds.resize(random);
  if (fit(germs, rows.values, rows.folds, limits) > left) polynomials_ = std::move(with_chosen);
}

/// Returns the share of the variance that is left.
double Surrogate::fit(const Columns& germs, const Vector& values,
                      const std::vector<unsigned>& folds, FitLimits most) {
  const auto fit_within = [&](FitLimits limits) {
    CrossFit found = cross_fit(*problem_, germs.nodes(values.size()), values, folds, {}, limits);
    if (found.polynomials.empty()) return 1.0;
    polynomials_ = std::move(found.polynomials);
    return refine(germs, values, folds, found.held_out, limits);
  };
  const double left = fit_within(most);
  return left > least_rough_share && degree() > most_rough_degree
             ? fit_within({most.work, most_rough_degree})
             : left;
}

/// Takes ridge fits in place of the sparse ones, if they predict their folds clearly better.
/// Returns the share of the variance that is left.
double Surrogate::refine(const Columns& germs, const Vector& values,
                         const std::vector<unsigned>& folds, const Vector& held_out,
                         FitLimits limits) {
  const auto [low, high] = std::ranges::minmax(values);
  const double unit = high / 2 - low / 2;
  std::array<double, cross_folds> errors{}, counts{};
  double squares = 0;
  for (std::size_t i = 0; i < values.size() && folds[i] < cross_folds; ++i) {
    errors[folds[i]] +=
        std::pow((values[i] - held_out[i] - polynomials_[folds[i]].constant) / unit, 2);
    ++counts[folds[i]];
    squares += std::pow((values[i] - polynomials_[folds[i]].constant) / unit, 2);
  }
  const double error = std::accumulate(errors.begin(), errors.end(), 0.0);
  const double noise = error / std::accumulate(counts.begin(), counts.end(), 0.0);
  // The normal equations of so many terms have no more digits than this leaves.
  constexpr double least_noise = 1e-12;
  if (noise < least_noise || !is_useful()) return error / squares;
  std::vector<FittedPolynomial> refined;
  double sparse_so_far = 0, refined_so_far = 0;
  // A rough function shows in the first folds, which saves the work of the others.
  constexpr unsigned telling_folds = 2;
  constexpr double hopeless = 2;
  for (const auto& [first, end] : {std::pair{0U, telling_folds}, {telling_folds, cross_folds}}) {
    const RidgeFits fits{
        values, folds, {polynomials_.begin() + first, polynomials_.begin() + end}, first,
        unit,   noise, {limits.work / cross_folds, limits.unbounded_degree}};
    for (FittedPolynomial& fitted : ridge_fits(*problem_, germs.nodes(values.size()), fits)) {
      const std::size_t fold = refined.size();
      const Vector predicted = polynomial_at(*problem_, fitted, germs, values.size());
      for (std::size_t i = 0; i < values.size(); ++i)
        refined_so_far += folds[i] == fold ? std::pow((values[i] - predicted[i]) / unit, 2) : 0;
      sparse_so_far += errors[fold];
      refined.push_back(std::move(fitted));
      if (fold > 0 && !(refined_so_far < hopeless * sparse_so_far)) return error / squares;
    }
  }
  constexpr double worthwhile = 0.9;
  if (!(refined_so_far < worthwhile * error)) return error / squares;
  polynomials_ = std::move(refined);
  return refined_so_far / squares;
}

unsigned Surrogate::degree() const {
  unsigned most = 0;
  for (const FittedPolynomial& fitted : polynomials_) {
    for (const ControlVariate::Term& term : fitted.terms)
      most = std::max(most, unbounded_degree(*problem_, term));
  }
  return most;
}

bool Surrogate::is_useful() const {
  return std::ranges::any_of(polynomials_,
                             [](const auto& fitted) { return !fitted.terms.empty(); });
}

/// The error is taken to be like the next orthogonal polynomial of the points themselves, which
/// Stieltjes' recurrence gives. That is the one with the least norm on them.
double Surrogate::growth_beyond(const WeightedPoints& points) const {
  std::map<std::size_t, unsigned> degrees;
  for (const FittedPolynomial& fitted : polynomials_) {
    for (const ControlVariate::Term& term : fitted.terms) {
      for (const ControlVariate::Factor& factor : term) {
        if (is_bounded(problem_->density(factor.variable))) continue;
        unsigned& degree = degrees[factor.variable];
        degree = std::max(degree, unbounded_degree(*problem_, term) + 1);
      }
    }
  }
  double most = 0;
  for (const auto& [variable, degree] : degrees) {
    const Density& density = problem_->density(variable);
    const Recurrence exact(density, std::min(degree, max_degree(density)));
    Vector z(points.size()), last(points.size(), 1), before(points.size());
    for (std::size_t i = 0; i < z.size(); ++i)
      z[i] = (points.germs[variable][i] - exact.location) * exact.per_scale;
    const auto mean_of = [&](const auto& term) {
      double sum = 0;
      for (std::size_t i = 0; i < z.size(); ++i) sum += points.weights[i] * term(i);
      return sum / static_cast<double>(z.size());
    };
    double growth = 1, root = 0;
    for (const double exact_root : exact.roots) {
      const double centre = mean_of([&](std::size_t i) { return z[i] * last[i] * last[i]; });
      for (std::size_t i = 0; i < z.size(); ++i)
        before[i] = (z[i] - centre) * last[i] - root * before[i];
      std::swap(before, last);
      root = std::sqrt(mean_of([&](std::size_t i) { return last[i] * last[i]; }));
      for (double& value : last) value /= root;
      growth *= exact_root / root;
    }
    if (!(growth <= most)) most = growth;
  }
  return std::isfinite(most) ? std::sqrt(std::max(most * most - 1, 0.0)) : HUGE_VAL;
}

Vector Surrogate::evaluate(const std::vector<FittedPolynomial>& polynomials,
                           const WeightedPoints& points) const {
  Vector values(points.size());
  for (unsigned fold = 0; fold < cross_folds; ++fold) {
    PolynomialBasis basis(polynomials[fold].terms, *problem_);
    for (std::size_t first = fold * points.block; first < points.size();
         first += cross_folds * points.block) {
      evaluate_range(basis, polynomials[fold], points.germs, first,
                     std::min(points.block, points.size() - first), &values[first]);
    }
  }
  return values;
}

Vector Surrogate::at(unsigned fold, const Columns& germs, std::size_t count) const {
  return polynomial_at(*problem_, polynomials_[fold], germs, count);
}

}  // namespace mobiq
