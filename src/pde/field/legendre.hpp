// The Legendre polynomials that are orthonormal on (0, 1).
#pragma once

#include <span>
#include <vector>

#include "pde/field/expansion.hpp"

namespace mobiq::pde {

/// The matrix that takes the first `functions` even or odd polynomials to their means over cells,
/// or their values at vertices.
AxisMap legendre_map(std::size_t functions, bool odd, Sites sites, std::size_t count);

/// The integrals of p_m(x) g(|x - y|) p_n(y) over the unit square, for degrees below `degrees`.
class KernelProjection {
 public:
  explicit KernelProjection(std::size_t degrees);

  /// Where g is needed. They crowd towards 0, so g may have a cusp or a narrow peak there.
  const std::vector<double>& distances() const { return distances_; }
  /// The integrals row by row, given g at `distances()`.
  std::vector<double> matrix(std::span<const double> kernel) const;

 private:
  std::vector<double> moments(std::span<const double> kernel, std::size_t count) const;

  std::size_t degrees_;
  std::vector<double> distances_, weights_;
};

}  // namespace mobiq::pde
