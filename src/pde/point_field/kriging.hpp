// Conditions a Matérn field on measured values: a sample gains the kriging of what it misses them
// by.
#pragma once

#include "pde/field/matern_covariance.hpp"
#include "pde/point_field/box.hpp"

namespace mobiq::pde {

class Kriging {
 public:
  /// `box` holds the measured points and all that will be asked for. Throws InputError.
  Kriging(const MaternField& field, const Box& box);

  const std::vector<FieldValue>& data() const { return data_; }
  /// Each value with a deviation takes a variable for its error.
  std::size_t noisy_values() const;
  /// A row for each point, with its correlation to each measured one.
  std::vector<double> correlations(std::span<const Point> points) const;
  /// Sets a block of `factors` for each column of `correlations`, from blocks of the `sample` at
  /// the measured points, which it overwrites, and of the `errors`.
  void fit(double* sample, const double* errors, double* factors) const;

 private:
  double correlation(const Point& from, const Point& to) const;
  void invert(double variance);

  std::size_t dim_;
  std::array<double, 3> lengths_;
  std::vector<FieldValue> data_;
  /// The correlation at even steps of the fourth root of the distance, in which it is smooth.
  std::vector<double> table_;
  double step_ = 1;
  std::vector<double> inverse_;
};

}  // namespace mobiq::pde
