#include "construct/search/correlation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "mobiq/core/error.hpp"

namespace mobiq::construct {
namespace {

// FFTs of lengths with large prime factors are slow and less accurate, so those are padded until
// the correlation no longer wraps around.
std::size_t transform_size(std::size_t length) {
  if (std::has_single_bit(length)) return length;
  const std::size_t needed = 2 * length - 1, power = std::bit_ceil(needed);
  for (const std::size_t eighths : {5, 6}) {
    if (power / 8 * eighths >= needed) return power / 8 * eighths;
  }
  return power;
}

// A sum of 16 correlations of such digits stays below 2^49, where the FFTs' error is far below 1/2.
int digit_bits(std::size_t length) {
  return (47 - static_cast<int>(std::bit_width(length - 1))) / 2;
}

// The leading digit loses up to two bits to its sign and scale.
int digit_count(std::size_t length, int bits) { return (bits + 1) / digit_bits(length) + 1; }

// For |x| < 2^51. Unlike std::nearbyint, it is inlined and vectorised on every x86-64.
double nearest_integer(double x) { return (x + 0x1.8p52) - 0x1.8p52; }

}  // namespace

template <class Real>
Correlation<Real>::Correlation(std::span<const Real> kernel, int bits)
    : kernel_(kernel),
      fft_(transform_size(kernel.size())),
      digit_bits_(digit_bits(kernel.size())),
      digits_(digit_count(kernel.size(), bits)),
      values_(fft_buffer(fft_.size())),
      spectrum_(fft_buffer(fft_.spectrum_size())),
      kernel_spectrum_(fft_buffer(fft_.spectrum_size())) {
  for (std::size_t k = 0; k < kernel.size(); ++k) values_[k] = static_cast<double>(kernel[k]);
  transform_kernel(kernel_spectrum_.get());
}

template <class Real>
double Correlation<Real>::bytes(std::size_t length, int bits) {
  constexpr int other_arrays = 4;  // three buffers and FFTW's tables
  return static_cast<double>(transform_size(length) * sizeof(double)) *
         (other_arrays + 2 * digit_count(length, bits));
}

template <class Real>
void Correlation<Real>::transform_signal(double* spectrum) {
  std::fill(values_.get() + kernel_.size(), values_.get() + fft_.size(), 0.0);
  fft_.forward(values_.get(), spectrum);
}

template <class Real>
void Correlation<Real>::transform_kernel(double* spectrum) {
  const std::size_t length = kernel_.size(), size = fft_.size();
  for (std::size_t k = length; k < size; ++k) {
    values_[k] = k < 2 * length - 1 ? values_[k - length] : 0;
  }
  fft_.forward(values_.get(), spectrum);
  for (std::size_t k = 0; k < fft_.spectrum_size(); ++k) spectrum[k] /= static_cast<double>(size);
}

template <class Real>
std::span<double> Correlation<Real>::rough(std::span<const Real> signal) {
  std::transform(signal.begin(), signal.end(), values_.get(),
                 [](Real value) { return static_cast<double>(value); });
  double* __restrict const a = spectrum_.get();
  const double* __restrict const b = kernel_spectrum_.get();
  transform_signal(a);
  for (std::size_t k = 0, end = fft_.spectrum_size(); k < end; k += 2) {
    const double real = a[k] * b[k] + a[k + 1] * b[k + 1];
    a[k + 1] = a[k] * b[k + 1] - a[k + 1] * b[k];
    a[k] = real;
  }
  fft_.backward(a, values_.get());
  return {values_.get(), signal.size()};
}

template <class Real>
void Correlation<Real>::take_digits(std::span<DoubleDouble> rest) {
  const double radix = std::ldexp(1.0, digit_bits_);
  double* const digits = values_.get();
  for (std::size_t k = 0; k < rest.size(); ++k) {
    const DoubleDouble shifted = scaled(rest[k], radix);
    digits[k] = nearest_integer(shifted.high);
    rest[k] = ordered_sum(shifted.high - digits[k], shifted.low);
  }
}

template <class Real>
void Correlation<Real>::exact(std::span<const Real> signal, double bound,
                              std::span<DoubleDouble> out) {
  // Digits are taken from values scaled into [-1/2, 1/2], with `out` as the scratch space.
  if (kernel_digits_.empty()) {
    for (std::size_t k = 0; k < out.size(); ++k) out[k] = scaled(kernel_[k], 0.5);
    for (int digit = 0; digit < digits_; ++digit) {
      take_digits(out);
      transform_kernel(kernel_digits_.emplace_back(fft_buffer(fft_.spectrum_size())).get());
      signal_digits_.push_back(fft_buffer(fft_.spectrum_size()));
    }
  }
  int exponent = 0;
  std::frexp(bound, &exponent);
  const double scale = std::ldexp(0.5, -exponent);
  for (std::size_t k = 0; k < out.size(); ++k) out[k] = scaled(signal[k], scale);
  for (const auto& spectrum : signal_digits_) {
    take_digits(out);
    transform_signal(spectrum.get());
  }

  std::ranges::fill(out, DoubleDouble());
  double* __restrict const sum = spectrum_.get();
  const double* const values = values_.get();
  const std::size_t end = fft_.spectrum_size();
  for (int place = digits_ - 1; place >= 0; --place) {
    std::fill_n(sum, end, 0.0);
    for (int digit = 0; digit <= place; ++digit) {
      const double* __restrict const a = signal_digits_[digit].get();
      const double* __restrict const b = kernel_digits_[place - digit].get();
      for (std::size_t k = 0; k < end; k += 2) {
        sum[k] += a[k] * b[k] + a[k + 1] * b[k + 1];
        sum[k + 1] += a[k] * b[k + 1] - a[k + 1] * b[k];
      }
    }
    fft_.backward(sum, values_.get());
    if (std::any_of(values, values + out.size(),
                    [](double x) { return std::abs(x - nearest_integer(x)) > 0.375; })) {
      throw Error("the FFTs of the search lost too many digits; check how FFTW was built");
    }
    const double unit = std::ldexp(4.0, exponent - (place + 2) * digit_bits_);
    for (std::size_t k = 0; k < out.size(); ++k) {
      out[k] = out[k] + nearest_integer(values[k]) * unit;
    }
  }
}

template class Correlation<double>;
template class Correlation<DoubleDouble>;

}  // namespace mobiq::construct
