#pragma once

#include <complex>

#include "mobiq/estimation/result.hpp"

namespace mobiq {

/// The estimate of one complex output of a model from mobiq/models/complex.hpp.
struct ComplexEstimate {
  /// The output's name, without "Re " or "Im ".
  std::string name;
  std::complex<double> estimate;
  /// √(s_re² + s_im²), from the standard errors of the two parts; empty if they have none.
  std::optional<double> std_error;
  /// The two parts, each with its own standard error, interval and replicates.
  OutputEstimate real;
  OutputEstimate imag;
};

/// Joins the two parts of complex output number `output`, from a result or an entry of its history.
/// Throws InputError if there is no such complex output.
ComplexEstimate complex_estimate(const Snapshot& result, std::size_t output = 0);

}  // namespace mobiq
