#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "construct/double_double.hpp"
#include "fft/fft.hpp"

namespace mobiq::construct {

/// The cyclic correlation out[i] = Σ_k signal[k] kernel[(k + i) mod length] with a fixed kernel of
/// values in [-1, 1]. `Real` is double or DoubleDouble.
template <class Real>
class Correlation {
 public:
  /// How far `rough` may be from `exact`, in units of the length times the largest signal value.
  /// Measured errors are ten times smaller or less.
  static constexpr double rough_error = 0x1p-49;

  /// `kernel` must outlive this. `exact` keeps at least `bits` bits, 60 or more, of its inputs.
  Correlation(std::span<const Real> kernel, int bits);

  /// The most memory that one of this length takes.
  static double bytes(std::size_t length, int bits);

  /// Correlates by one pair of FFTs, whose last bits depend on the machine. The caller may
  /// overwrite the result, which lasts until the next call.
  std::span<double> rough(std::span<const Real> signal);

  /// Correlates with the same bits on every machine: the inputs are cut into integer digits so
  /// short that FFTs correlate them without error. No signal value may be larger than `bound` in
  /// size.
  void exact(std::span<const Real> signal, double bound, std::span<DoubleDouble> out);

 private:
  void transform_signal(double* spectrum);
  void transform_kernel(double* spectrum);
  /// Moves the leading digit of each of `rest` to `values_`.
  void take_digits(std::span<DoubleDouble> rest);

  std::span<const Real> kernel_;
  RealFft fft_;
  int digit_bits_;
  int digits_;
  FftBuffer values_;
  FftBuffer spectrum_;
  FftBuffer kernel_spectrum_;
  std::vector<FftBuffer> kernel_digits_;  // spectra, made when `exact` first needs them
  std::vector<FftBuffer> signal_digits_;
};

}  // namespace mobiq::construct
