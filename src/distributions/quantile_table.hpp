// The inverse CDF of a weight that has no formula for it, by piecewise polynomial interpolation of
// x against mass, after Derflinger, Hörmann and Leydold (ACM TOMACS 20, 2010). Each cell is
// accurate to 1e-14 of the probability of the tail that it lies in.
#pragma once

#include <string>
#include <vector>

#include "distributions/by_values/cells.hpp"
#include "distributions/by_values/survey.hpp"
#include "distributions/family.hpp"

namespace mobiq {

struct QuantileTable {
  static constexpr std::size_t degree = QuantileCell::degree;
  static constexpr std::size_t row_size = 16;

  /// Where each cell starts, ascending: u - 1 for the upper half, then u for the lower.
  std::vector<double> starts;
  /// A row for each cell: 1 / its probability, then the coefficients, lowest first, of x as a
  /// polynomial in the share of that probability scaled to [-1, 1].
  std::vector<double> rows;
  long double mass = 0;
  double relative_error = 0;
};

/// Throws InputError if the weight is too rough or too singular to tabulate.
QuantileTable tabulate_quantiles(const DensityValues& values, const Survey& survey,
                                 const std::vector<PowerLaw>& poles,
                                 const std::string& description);

void look_up_quantiles(const QuantileTable& table, QuantileBatch batch);

}  // namespace mobiq
