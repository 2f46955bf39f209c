// What a sparse grid makes of one output: its integral, and its expansion in the weights'
// orthonormal polynomials (Conrad and Marzouk, SIAM J. Sci. Comput. 35, 2013).
//
// Many models are nearly a product of functions of one variable. With g_j the change of f along
// axis j, the *product model* is s = f(middle) + (Π (1 + κ g_j) - 1) / κ, whose integral is known
// from the axes alone. So the grid integrates only f - s. The coupling κ is fitted to the surpluses
// off the axes, and is 0, which gives the plain sparse grid, unless it explains most of them.
#pragma once

#include "grids/sparse_grid.hpp"
#include "problem/problem.hpp"

namespace mobiq {

/// The sizes of a grid's surpluses of f - s, by entry, in units of `Surpluses::scale`.
struct SurplusSizes {
  /// What each adds to the integral, and the L2 norm of what it adds to the expansion.
  std::vector<double> integral, norm;
  /// Sizes below this are rounding error.
  double noise = 0;
};

class Surpluses {
 public:
  /// `values` has the output at each of the grid's nodes. The grid must have its middle node, and
  /// must outlive this without growing.
  Surpluses(const SparseGrid& grid, std::span<const double> values);

  long double integral() const { return integral_; }
  /// About the output's standard deviation; positive even if it is constant.
  double scale() const { return scale_; }
  const SurplusSizes& sizes() const { return sizes_; }
  double coupling() const { return coupling_; }
  /// How far the product model may be off on the indices that the grid lacks, if it fits them as it
  /// fits those that it has.
  double product_error() const { return product_error_; }
  /// The L2 norm of what the axes have seen, but their polynomials cannot follow.
  double unresolved_norm() const { return unresolved_norm_; }
  /// The largest norm of a surplus that vanishes when one of its variables is left at the middle.
  /// Such a term misleads the forecasts, which go from fewer variables to more.
  double concealed_norm() const { return concealed_norm_; }
  /// The coefficient of degree 1 on each axis, and each axis's share of `scale` squared.
  std::vector<double> slopes() const;
  std::vector<double> importance() const;

  /// The terms of the expansion that have mean 0, with their coefficients, less those that the
  /// product model has off the axes.
  std::map<ControlVariate::Term, double> terms() const;
  /// The expansion less its mean, at other nodes. The result has room for `padded` values.
  std::vector<double> fluctuation(const Problem& problem, Nodes variables) const;

 private:
  /// The surplus that the product model has at an entry, for κ = 1.
  std::vector<double> product_surplus(std::size_t entry) const;
  /// The sum of the surpluses on one axis, which is the expansion of g_j.
  std::vector<double> axis_expansion(std::size_t variable) const;
  void measure_concealed();
  void take_out_product_model(double middle);
  void measure_unresolved(std::span<const double> values);

  const SparseGrid& grid_;
  /// For each entry, the coefficients that it adds, with the degree of its last axis fastest.
  std::vector<std::vector<double>> coefficients_;
  long double integral_ = 0;
  double scale_ = 0, coupling_ = 0, product_error_ = 0, unresolved_norm_ = 0, concealed_norm_ = 0;
  SurplusSizes sizes_;
};

}  // namespace mobiq
