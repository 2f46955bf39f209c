#include "fft/fft.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <thread>
#include <vector>

namespace mobiq {
namespace {

using Complex = std::complex<long double>;

std::vector<double> random_values(std::size_t count) {
  std::mt19937_64 generator(count);
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::vector<double> values(count);
  for (double& value : values) value = uniform(generator);
  return values;
}

/// exp(2πi power / n).
Complex root_of_unity(std::size_t power, std::size_t n) {
  return std::polar(1.0L, 2 * std::numbers::pi_v<long double> * (power % n) / n);
}

/// The rounding of an FFT is a few ulps of the 2-norm of n values of size 1.
double tolerance(std::size_t n) { return 1e-14 * std::sqrt(static_cast<double>(n)); }

/// The largest distance of every `step`-th coefficient of `forward` from the direct sum.
double forward_error(const RealFft& fft, std::size_t step = 1) {
  const std::size_t n = fft.size();
  const std::vector<double> values = random_values(n);
  const FftBuffer input = fft_buffer(n), spectrum = fft_buffer(fft.spectrum_size());
  std::ranges::copy(values, input.get());
  fft.forward(input.get(), spectrum.get());
  double largest = 0;
  for (std::size_t k = 0; k <= n / 2; k += step) {
    Complex sum = 0;
    for (std::size_t j = 0; j < n; ++j)
      sum += Complex(values[j]) * std::conj(root_of_unity(j * k, n));
    const auto error =
        static_cast<double>(std::abs(sum - Complex(spectrum[2 * k], spectrum[2 * k + 1])));
    if (std::isnan(error)) return HUGE_VAL;
    largest = std::max(largest, error);
  }
  return largest;
}

/// The sizes are tiny, odd, even, prime, and powers of two.
class FftOfSize : public testing::TestWithParam<std::size_t> {};
INSTANTIATE_TEST_SUITE_P(Sizes, FftOfSize, testing::Values(1, 2, 3, 4, 15, 64, 97, 210, 256, 509));

TEST_P(FftOfSize, ForwardIsTheDirectSum) {
  const std::size_t n = GetParam();
  const RealFft fft(n);
  ASSERT_EQ(fft.size(), n);
  ASSERT_EQ(fft.spectrum_size(), 2 * (n / 2 + 1));
  EXPECT_LT(forward_error(fft), tolerance(n));
}

TEST_P(FftOfSize, BackwardIsTheDirectSumWithoutScaling) {
  const std::size_t n = GetParam();
  const RealFft fft(n);
  std::vector<double> pairs = random_values(fft.spectrum_size());
  // In the spectrum of real values, the frequencies 0 and n / 2 are real.
  pairs[1] = 0;
  if (n % 2 == 0) pairs.back() = 0;
  const FftBuffer spectrum = fft_buffer(pairs.size()), values = fft_buffer(n);
  std::ranges::copy(pairs, spectrum.get());
  fft.backward(spectrum.get(), values.get());
  for (std::size_t j = 0; j < n; ++j) {
    Complex sum = 0;
    for (std::size_t k = 0; k < n; ++k) {
      const std::size_t stored = std::min(k, n - k);
      const Complex coefficient(pairs[2 * stored], pairs[2 * stored + 1]);
      sum += (k == stored ? coefficient : std::conj(coefficient)) * root_of_unity(j * k, n);
    }
    EXPECT_NEAR(values[j], static_cast<double>(sum.real()), tolerance(n)) << "at " << j;
  }
}

TEST(Fft, ACopyOutlivesATransformTooLargeForTheCacheOfPlans) {
  constexpr std::size_t n = 3 << 15;
  auto original = std::make_unique<RealFft>(n);
  const RealFft copy = *original;
  original.reset();
  EXPECT_LT(forward_error(copy, 9973), tolerance(n));
}

TEST(Fft, ThreadsMayPlanAndTransformAtOnce) {
  constexpr std::size_t first_size = 30, end_size = 60;
  std::vector<double> errors(4);
  std::vector<std::thread> threads;
  threads.reserve(errors.size());
  for (double& error : errors) {
    threads.emplace_back([&error] {
      for (std::size_t n = first_size; n < end_size; ++n)
        error = std::max(error, forward_error(RealFft(n)));
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const double error : errors) EXPECT_LT(error, tolerance(end_size));
}

}  // namespace
}  // namespace mobiq
