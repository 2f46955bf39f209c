#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <span>
#include <string>

namespace mobiq {

struct QuantileTable;

/// Writes a weight's values at `x`. Both arrays have room for `padded(x.size())` values.
using DensityValues = std::function<void(std::span<const double> x, double* values)>;

enum class Family { normal, logistic, student, uniform, by_values };

/// An end of the range outside which a weight is 0.
struct SupportEnd {
  /// Infinite if the weight only dies out on that side.
  double x;
  /// Near a finite end the weight behaves like the distance from it to this power. Where it
  /// is no power, as a lognormal weight is not, only the sign means anything.
  double exponent = 0;
};

/// What the maps need to know of a weight.
struct Density {
  Family family = Family::normal;
  std::string description;
  /// The family's parameters; the midpoint and half width of a uniform weight; the median and a
  /// normal's deviation for the same quartiles, if known by values.
  double location = 0;
  double scale = 1;
  double freedom = 0;
  /// ρ / mass is exp(log_constant) times the family's shape, or times `values`.
  long double log_constant = 0;

  SupportEnd low{-HUGE_VAL}, high{HUGE_VAL};

  /// Without a finite mass there is no CDF, and `mass` stays 1.
  bool integrable = true;
  long double mass = 1;
  double relative_mass_error = 0;

  DensityValues values;
  /// For the families without a formula for the inverse CDF.
  std::shared_ptr<const QuantileTable> quantiles;
};

/// The highest degree on offer: 0 for a weight known only by values, low for heavy tails.
unsigned max_degree(const Density& density);

}  // namespace mobiq
