#include "mixtures/quadratic_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dense/decompositions.hpp"
#include "simd/linear.hpp"

namespace mobiq {
namespace {

/// A quadratic in more variables has over 500 coefficients.
constexpr std::size_t most_fitted_variables = 32;
constexpr double points_per_coefficient = 1.5;
/// The power times the residuals' deviation may be this. They fall as the posterior narrows, so it
/// may be over 1.
constexpr double most_misfit = 2;
/// Where the fit is convex, the normal is at most this much wider than the prior.
constexpr double least_precision = 0.5;

/// The variables of the points, each less its mean and over its deviation.
struct Standardised {
  Vector centres, deviations;
  std::vector<Vector> columns;
};

Standardised standardised(const std::vector<std::span<const double>>& points) {
  const std::size_t size = points.size(), dim = points[0].size();
  const auto count = static_cast<double>(size);
  Standardised found{Vector(dim), Vector(dim), std::vector(dim, Vector(padded(size)))};
  for (const auto point : points) add_scaled(1 / count, point, found.centres);
  for (std::size_t j = 0; j < dim; ++j) {
    Vector& column = found.columns[j];
    for (std::size_t i = 0; i < size; ++i) column[i] = points[i][j] - found.centres[j];
    found.deviations[j] = std::sqrt(inner_product(column, column) / count);
    for (double& entry : column) entry /= found.deviations[j];
  }
  return found;
}

/// The variables with the largest slopes and curvatures, of values with the mean 0.
std::vector<std::size_t> leading_variables(const Standardised& variables, const Vector& values,
                                           std::size_t most) {
  Vector sizes;
  for (const Vector& column : variables.columns) {
    double curvature = 0;
    for (std::size_t i = 0; i < column.size(); ++i) curvature += column[i] * column[i] * values[i];
    sizes.push_back(std::pow(inner_product(column, values), 2) + curvature * curvature / 2);
  }
  std::vector<std::size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t j) { return sizes[j]; });
  order.resize(std::min(order.size(), most));
  return order;
}

struct LeastSquares {
  Vector coefficients;
  /// What a further point's residual would be, in the mean square.
  double deviation = 0;
};

LeastSquares least_squares(const std::vector<Vector>& columns, Vector values, std::size_t size) {
  std::vector<const double*> starts;
  starts.reserve(columns.size());
  for (const Vector& column : columns) starts.push_back(column.data());
  LeastSquares fit{solve_positive_definite(inner_products(starts, starts, size),
                                           inner_products({values.data()}, starts, size))};
  for (std::size_t t = 0; t < columns.size(); ++t)
    add_scaled(-fit.coefficients[t], columns[t], values);
  fit.deviation = std::sqrt(inner_product(values, values) * static_cast<double>(size)) /
                  static_cast<double>(size - columns.size());
  return fit;
}

}  // namespace

std::optional<LaplaceFit> laplace_fit(const std::vector<std::span<const double>>& points,
                                      const Vector& log_likelihoods) {
  const std::size_t size = points.size();
  std::size_t most = 0;
  while (most < most_fitted_variables &&
         points_per_coefficient * static_cast<double>((most + 2) * (most + 3)) / 2 + 1 <
             static_cast<double>(size))
    ++most;
  if (most == 0) return std::nullopt;
  const Standardised variables = standardised(points);
  const double mean = std::accumulate(log_likelihoods.begin(), log_likelihoods.end(), 0.0) /
                      static_cast<double>(size);
  Vector values(padded(size));
  for (std::size_t i = 0; i < size; ++i) values[i] = log_likelihoods[i] - mean;
  const std::vector<std::size_t> leading = leading_variables(variables, values, most);
  const std::size_t count = leading.size();

  // The slopes come first, then the products by rows of a lower triangle, then the constant.
  std::vector<Vector> columns;
  columns.reserve(leading.size());
  for (const std::size_t j : leading) columns.push_back(variables.columns[j]);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      Vector product = columns[a];
      std::ranges::transform(product, columns[b], product.begin(), std::multiplies());
      columns.push_back(std::move(product));
    }
  }
  columns.emplace_back(size, 1).resize(padded(size));
  const auto [coefficients, deviation] = least_squares(columns, values, size);
  if (!std::isfinite(deviation)) return std::nullopt;

  LaplaceFit fit{standard_normal(variables.centres.size()), std::min(most_misfit / deviation, 1.0)};
  // These are of the logarithm of the posterior, at the centre of the points.
  Vector precision(count * count), gradient(count);
  for (std::size_t a = 0, t = count; a < count; ++a) {
    const double unit = variables.deviations[leading[a]];
    gradient[a] = fit.power * coefficients[a] / unit - variables.centres[leading[a]];
    for (std::size_t b = 0; b <= a; ++b, ++t) {
      const double curvature =
          fit.power * coefficients[t] / (unit * variables.deviations[leading[b]]);
      precision[a * count + b] = precision[b * count + a] = a == b ? 1 - 2 * curvature : -curvature;
    }
    fit.normal.mean[leading[a]] = variables.centres[leading[a]];
  }
  const Eigenpairs axes = symmetric_eigenpairs(precision, count);
  for (std::size_t k = 0; k < count; ++k) {
    const double own = std::max(axes.values[k], least_precision);
    Vector& direction = fit.normal.directions.emplace_back(fit.normal.mean.size());
    for (std::size_t a = 0; a < count; ++a) direction[leading[a]] = axes.vectors[k][a];
    fit.normal.scales.push_back(1 / std::sqrt(own));
    add_scaled(inner_product(axes.vectors[k], gradient) / own, direction, fit.normal.mean);
  }
  return fit;
}

}  // namespace mobiq
