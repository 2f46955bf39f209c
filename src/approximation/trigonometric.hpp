// Real trigonometric polynomials Σ c_k exp(2πiku), with c_-k the conjugate of c_k.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "fft/fft.hpp"

namespace mobiq {

/// c_k for k from 0 to n / 2.
using Coefficients = std::vector<std::complex<double>>;

/// The coefficients of the polynomial that has these n values at u = j / n. For an even n, the
/// frequencies n / 2 and -n / 2 get half of the highest term each.
Coefficients interpolating_coefficients(std::span<const double> values);

/// The terms with |k| of `lowest` or more, at u = j / n.
std::vector<double> high_frequencies(const Coefficients& coefficients, std::size_t n,
                                     std::size_t lowest);

/// Evaluates a trigonometric polynomial anywhere, to rounding and in constant time, as a sum of
/// Gaussians on a finer grid (Greengard and Lee, SIAM Review 46, 2004).
class TrigonometricPolynomial {
 public:
  explicit TrigonometricPolynomial(const Coefficients& coefficients);

  /// The value at u = 1/2 + `offset`, for an offset from -1/2 to 1/2.
  double operator()(double offset) const;

 private:
  std::size_t size_;
  FftBuffer heights_;
};

}  // namespace mobiq
