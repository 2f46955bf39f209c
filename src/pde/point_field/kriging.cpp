#include "pde/point_field/kriging.hpp"

#include <boost/math/special_functions/bessel.hpp>

#include "core/require.hpp"
#include "dense/decompositions.hpp"
#include "pde/field/block_product.hpp"
#include "pde/limits.hpp"

namespace mobiq::pde {
namespace {

constexpr std::size_t table_steps = 4096;
/// Every Matérn correlation is below 1e-16 at so many lengths.
constexpr double farthest_correlated = 100;
/// The table's own error is about a hundredth of this, so smaller eigenvalues are raised to it.
constexpr double least_eigenvalue = 1e-10;
/// Values that are this many deviations from the field's mean, on average, are not of that field.
constexpr double most_deviations = 10;

double matern_correlation(long double nu, long double distance) {
  const long double s = std::sqrt(2 * nu) * distance;
  if (s == 0) return 1;
  return static_cast<double>(2 * std::pow(s / 2, nu) * boost::math::cyl_bessel_k(nu, s) /
                             std::tgamma(nu));
}

}  // namespace

Kriging::Kriging(const MaternField& field, const Box& box)
    : dim_(box.dim), lengths_(matern_lengths(box.dim, field)), data_(field.data) {
  require(data_.size() <= max_field_data, "--field-data is past the limit of ", max_field_data,
          " values");
  for (const FieldValue& measured : data_) {
    require(std::isfinite(measured.value) && measured.deviation >= 0 &&
                std::isfinite(measured.deviation),
            "--field-data needs a finite value and a deviation of 0 or more at ",
            point_text(dim_, measured.point));
  }
  double diagonal = 0;
  for (std::size_t axis = 0; axis < dim_; ++axis) diagonal += box.side(axis) / lengths_[axis];
  step_ = std::sqrt(std::sqrt(std::min(diagonal, farthest_correlated))) / table_steps;
  for (std::size_t k = 0; k <= table_steps + 3; ++k)
    table_.push_back(
        matern_correlation(field.smoothness, std::pow(k * static_cast<long double>(step_), 4)));
  invert(field.variance);
}

void Kriging::invert(double variance) {
  const std::size_t count = data_.size();
  std::vector<double> matrix(count * count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j)
      matrix[i * count + j] = correlation(data_[i].point, data_[j].point);
    matrix[i * count + i] += data_[i].deviation * data_[i].deviation / variance;
  }
  const Eigenpairs pairs = symmetric_eigenpairs(matrix, count);
  inverse_.assign(count * count, 0);
  double squares = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const std::vector<double>& vector = pairs.vectors[k];
    const double eigenvalue = std::max(pairs.values[k], least_eigenvalue);
    double along = 0;
    for (std::size_t i = 0; i < count; ++i) {
      along += vector[i] * data_[i].value;
      for (std::size_t j = 0; j < count; ++j)
        inverse_[i * count + j] += vector[i] * vector[j] / eigenvalue;
    }
    squares += along * along / (eigenvalue * variance);
  }
  const double deviations = std::sqrt(squares / static_cast<double>(count));
  require(deviations <= most_deviations, "the values of --field-data are ",
          rounded_text(deviations, 2),
          " deviations from what this field can be. They must be of g, which is ln(a/a0); if near "
          "points disagree, add a column with their errors, or lower --matern-smoothness or "
          "--matern-length");
}

double Kriging::correlation(const Point& from, const Point& to) const {
  double square = 0;
  for (std::size_t axis = 0; axis < dim_; ++axis) {
    const double gap = (from[axis] - to[axis]) / lengths_[axis];
    square += gap * gap;
  }
  const double place = std::sqrt(std::sqrt(std::sqrt(square))) / step_;
  if (place > table_steps + 1) return 0;
  const double first = std::max(std::floor(place) - 1, 0.0), t = place - first;
  const double* at = &table_[static_cast<std::size_t>(first)];
  return (t - 2) * (t - 3) * (3 * t * at[1] - (t - 1) * at[0]) / 6 +
         t * (t - 1) * ((t - 2) * at[3] - 3 * (t - 3) * at[2]) / 6;
}

std::size_t Kriging::noisy_values() const {
  return std::ranges::count_if(data_,
                               [](const FieldValue& measured) { return measured.deviation > 0; });
}

std::vector<double> Kriging::correlations(std::span<const Point> points) const {
  std::vector<double> rows;
  rows.reserve(points.size() * data_.size());
  for (const Point& point : points) {
    for (const FieldValue& measured : data_) rows.push_back(correlation(point, measured.point));
  }
  return rows;
}

void Kriging::fit(double* sample, const double* errors, double* factors) const {
  double* miss = sample;
  for (const FieldValue& measured : data_) {
    for (std::size_t i = 0; i < block; ++i, ++miss)
      *miss =
          measured.value - *miss - (measured.deviation > 0 ? measured.deviation * *errors++ : 0);
  }
  multiply_block(inverse_.data(), data_.size(), data_.size(), sample, factors);
}

}  // namespace mobiq::pde
