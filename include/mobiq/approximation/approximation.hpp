// Approximation on the line in the norm of L^p(ρ), after Suzuki, Hyvönen and Karvonen (arXiv
// 2407.13650, section 5): f times the p-th root of the Möbius weight is interpolated by a
// trigonometric polynomial. If ρ is smooth and decays faster than any power, and f has α
// derivatives in L^q(ρ) for some q > p, the error falls like n^-α.
//
// The error at x is that of the polynomial divided by the root of the weight, so values far out
// mean nothing. Look at `range` and `warnings`.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "mobiq/models/complex.hpp"

namespace mobiq {

inline constexpr std::uint64_t max_approximation_points = std::uint64_t{1} << 23;

struct ApproximationOptions {
  /// n, which need not be a power of two.
  std::uint64_t points = 1024;
  Weight weight = Weight::normal();
  /// p, from 1 to 1000.
  double exponent = 2;
  /// Of the map x = centre - scale cot(π u). Empty: those of a named weight, or else 1 and 0.
  std::optional<double> scale;
  std::optional<double> centre;
};

/// Use it as `Approximation` or `ComplexApproximation`. It never changes, so copies are cheap and
/// threads may share one.
template <class Value>
class BasicApproximation {
 public:
  /// For a model of one variable and one output, which is called on this thread and only where the
  /// weight is not 0. Throws InputError or ModelError.
  explicit BasicApproximation(const Model& model, const ApproximationOptions& options = {});

  /// The time does not grow with n. NaN where the weight is 0.
  Value operator()(double x) const;
  /// Much faster for a weight that is a formula or a callable.
  std::vector<Value> operator()(std::span<const double> x) const;

  /// A cautious estimate of |f(x) - value| from the highest frequencies. It is not a bound.
  double error_at(double x) const;
  /// Outside it the weight is too small for a value to have a correct digit. Empty if none has.
  std::optional<std::array<double, 2>> range() const;
  /// Whether x is in the range and `error_at` is under a tenth of the value, or of the mean of |f|.
  /// It fails inside the range near a jump of f, or in a gap of the weight.
  bool is_meaningful(double x) const;
  /// Reasons to distrust it everywhere.
  const std::vector<std::string>& warnings() const;
  /// These are the same warnings as its file has them, with options named as the program's flags.
  const std::vector<std::string>& stored_warnings() const;
  /// With the scale and centre that were used.
  const ApproximationOptions& options() const;

  /// As HDF5, replacing any file at `path` whole or not at all.
  void save(const std::string& path) const;
  /// A file cannot hold a callable weight, so give that again. Throws InputError.
  static BasicApproximation load(const std::string& path, const std::optional<Weight>& weight = {});

 private:
  struct State;
  explicit BasicApproximation(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

using Approximation = BasicApproximation<double>;
using ComplexApproximation = BasicApproximation<std::complex<double>>;
extern template class BasicApproximation<double>;
extern template class BasicApproximation<std::complex<double>>;

/// For a function `double(double)` or `std::complex<double>(double)`.
template <std::invocable<double> Function>
auto approximate(Function function, const ApproximationOptions& options = {}) {
  using Fitted = std::conditional_t<ComplexNumber<std::invoke_result_t<Function&, double>>,
                                    ComplexApproximation, Approximation>;
  return Fitted(point_model([&](std::span<const double> x) { return function(x[0]); }), options);
}

}  // namespace mobiq
