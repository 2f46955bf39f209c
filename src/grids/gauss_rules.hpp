// Gauss rules of a weight, and their nested extensions after Patterson (Math. Comp. 22, 1968).
#pragma once

#include <optional>
#include <vector>

#include "distributions/density.hpp"

namespace mobiq {

/// A rule for one variable, in z = (x - location) / scale. Its weights add up to 1.
struct Quadrature {
  std::vector<long double> nodes, weights;
  /// It integrates polynomials up to this degree exactly.
  unsigned exactness = 0;
};

/// A weight's orthonormal polynomials of degree 0 to `degree`, in extended precision.
class OrthonormalPolynomials {
 public:
  OrthonormalPolynomials(const Density& density, unsigned degree);

  /// Their values at z, which the next call overwrites.
  const std::vector<long double>& at(long double z);

 private:
  std::vector<long double> centres_, roots_, values_;
};

/// The weight must have all its moments; see `has_gauss_rules`.
Quadrature gauss_rule(const Density& density, unsigned size);

/// The most exact rule that keeps the nodes of `rule` and adds so many. There is none if a new node
/// would be complex or outside the weight's range, or if rounding spoils it.
std::optional<Quadrature> patterson_extension(const Density& density, const Quadrature& rule,
                                              unsigned added);

/// The rule to take after `rule`: a nested extension while that is small and exists, and otherwise
/// a Gauss rule of about twice the size. From one node, a uniform weight gets 3, 7, 15, 31, 63, and
/// a normal one 3, 9, 19, 39.
Quadrature next_gauss_rule(const Density& density, const Quadrature& rule);

}  // namespace mobiq
