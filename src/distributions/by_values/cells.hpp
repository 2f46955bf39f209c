// Cells of an inverse CDF: intervals on which x is a polynomial in the mass.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "distributions/by_values/power_law.hpp"

namespace mobiq {

struct QuantileCell {
  static constexpr std::size_t degree = 8;

  long double mass = 0;
  /// The mass that the polynomial may misplace.
  double error = 0;
  /// The coefficients, lowest first, of x as a polynomial in the share of the mass scaled to [-1,
  /// 1].
  std::array<double, degree + 1> coefficients{};
};

/// Covers intervals with cells, halving each until its polynomial is accurate enough.
class CellFitter {
 public:
  CellFitter(const DensityValues& values, double rough_mass, const std::string& description)
      : values_(values), rough_mass_(rough_mass), description_(description) {}

  /// Appends the cells from `outer` to `inner`, and adds their mass to `tail`, which sets their
  /// accuracy. Beside a `pole` the values are corrected for the rounding of x, and a cell's error
  /// is that of its mass. Throws InputError if the weight is too rough or too singular.
  void cover(double outer, double inner, long double& tail, std::vector<QuantileCell>& cells,
             const PowerLaw* pole = nullptr);

  [[noreturn]] void refuse_singularity(double x) const;

 private:
  struct Fit {
    QuantileCell cell;
    /// Whether doubles can place x no better.
    bool at_resolution = false;
    /// The share of the mass that the rounding of x leaves in doubt beside a pole.
    double rounding = 0;
  };

  Fit fit(double low, double high, const PowerLaw* pole) const;

  const DensityValues& values_;
  double rough_mass_;
  const std::string& description_;
  std::size_t visited_ = 0;
};

}  // namespace mobiq
