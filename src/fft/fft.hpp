// Real FFTs. fft.cpp is the only file of mobiq that uses FFTW, which is under the GPL.
#pragma once

#include <cstddef>
#include <memory>

namespace mobiq {

/// The deleter of an FftBuffer.
struct FreeFftMemory {
  void operator()(double* memory) const;
};
/// Memory aligned as the transforms need it.
using FftBuffer = std::unique_ptr<double[], FreeFftMemory>;

/// Room for `count` doubles, not initialised.
FftBuffer fft_buffer(std::size_t count);

/// The discrete Fourier transform of n = `size` real values. A spectrum holds c_k for k from 0 to n
/// / 2, as pairs of real and imaginary parts. Values and spectra must be in buffers from
/// `fft_buffer`. Threads may share one transform.
class RealFft {
 public:
  explicit RealFft(std::size_t size);

  std::size_t size() const { return size_; }
  /// The number of doubles in a spectrum.
  std::size_t spectrum_size() const { return size_ / 2 * 2 + 2; }
  /// Sets c_k = Σ_j values[j] exp(-2πijk / n), and destroys `values`.
  void forward(double* values, double* spectrum) const;
  /// The inverse of `forward`, times n. It destroys `spectrum`.
  void backward(double* spectrum, double* values) const;

 private:
  struct Plans;
  std::size_t size_;
  std::shared_ptr<const Plans> plans_;
};

}  // namespace mobiq
