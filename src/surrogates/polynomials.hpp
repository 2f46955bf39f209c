// The orthonormal polynomials of the weights, and sums of their products.
#pragma once

#include <map>
#include <vector>

#include "core/columns.hpp"
#include "mobiq/core/batch.hpp"
#include "problem/problem.hpp"
#include "surrogates/term_list.hpp"

namespace mobiq {

/// A weight's orthonormal polynomials in z = (x - location) / scale, from p_0 = 1 and
/// p_n = ((z - centres[n-1]) p_(n-1) - roots[n-2] p_(n-2)) / roots[n-1].
struct Recurrence {
  Recurrence(const Density& density, unsigned degrees);

  double location, per_scale;
  std::vector<double> centres, roots, per_roots;
};

/// Writes the polynomials of degree 1 to `degrees` at `x`, `stride` apart. Arrays have room for
/// `padded(count)` values.
void orthonormal_polynomials(const Density& density, unsigned degrees, const double* x,
                             std::size_t count, double* out, std::size_t stride);

/// A list of terms, laid out to be evaluated on many nodes. Sums are in a fixed order, so their
/// bits do not depend on the CPU. Each thread needs its own.
class PolynomialBasis {
 public:
  PolynomialBasis(const TermList& terms, const Problem& problem);
  PolynomialBasis(const std::vector<ControlVariate::Term>& terms, const Problem& problem)
      : PolynomialBasis(TermList(terms), problem) {}

  /// out[i] = Σ_t coefficients[t] φ_t(node i).
  void combine(Nodes variables, const std::vector<double>& coefficients, double* out);

  enum class Power { first, second };
  /// For each term, Σ_i values[i] φ_t(node i), or the same with φ_t squared.
  std::vector<double> project(Nodes variables, const double* values, Power power = Power::first);

  /// Terms that differ only in their last factor form a bundle, and share the product of the
  /// others. Factors are rows of the table of polynomials.
  struct Bundles {
    struct Size {
      std::uint32_t shared, last;
    };
    std::vector<Size> sizes;
    /// For each bundle in turn, its shared factors and then the last one of each term.
    std::vector<std::uint32_t> rows;
  };

 private:
  struct Variable {
    std::size_t index;
    Recurrence recurrence;
    std::size_t first_row;
  };

  void tabulate(Nodes variables, std::size_t first, std::size_t count);

  std::vector<Variable> variables_;
  Bundles bundles_;
  /// The terms in the order of the bundles.
  std::vector<std::size_t> order_;
  std::vector<double> ordered_coefficients_;
  Columns table_;
};

/// The cost of evaluating the control variate at one node, in the units of `Model::cost`.
double control_cost(const ControlVariate& control);

/// Evaluates a control variate. Each thread needs its own.
class ControlEvaluator {
 public:
  ControlEvaluator(const ControlVariate& control, const Problem& problem);

  bool controls(std::size_t output) const { return polynomials_.contains(output); }
  /// Writes each output's polynomial at the nodes. Outputs that have none are left unchanged.
  void evaluate(Nodes variables, Values controls);
  void evaluate(std::size_t output, Nodes variables, double* control);

 private:
  struct Polynomial {
    PolynomialBasis basis;
    std::vector<double> coefficients;
  };
  std::map<std::size_t, Polynomial> polynomials_;
};

}  // namespace mobiq
