#pragma once

#include <span>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "pde/field/expansion.hpp"

namespace mobiq::pde {

using Point = std::array<double, 3>;

/// Such as "(0.5, 0.25)".
std::string point_text(std::size_t dim, const Point& point);

/// A formula in x, y and z, as far as the dimension goes. Errors name the option that gave it.
class SpaceFormula {
 public:
  SpaceFormula(std::string option, const std::string& text, std::size_t dim);

  /// The values at each of `x`. Throws InputError unless all are finite.
  std::vector<double> along_x(std::span<const double> x, double y, double z);
  double operator()(const Point& point);
  /// The values on a grid of sites, with x varying fastest.
  std::vector<double> at(const std::array<Sites, 3>& sites);

 private:
  std::string option_;
  std::size_t dim_;
  Formula formula_;
};

}  // namespace mobiq::pde
