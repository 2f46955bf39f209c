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

/// The limit on `ApproximationOptions::points`.
inline constexpr std::uint64_t max_approximation_points = std::uint64_t{1} << 23;

/// The nodes of an approximation, and the norm in which it is to be good.
struct ApproximationOptions {
  /// The number n of interpolation nodes, which need not be a power of two.
  std::uint64_t points = 1024;
  /// The weight ρ of the norm. A uniform weight is refused.
  Weight weight = Weight::normal();
  /// The p of the norm, from 1 to 1000.
  double exponent = 2;
  /// The parameters of the map x = centre - scale cot(π u). If they are empty, a named weight gives
  /// its own scale and location, and any other weight gives 1 and 0.
  std::optional<double> scale;
  std::optional<double> centre;
};

/// An approximation of a function of one variable, which can be evaluated without the function. Use
/// it as `Approximation` or `ComplexApproximation`. It never changes, so copies are cheap and
/// threads may share one.
template <class Value>
class BasicApproximation {
 public:
  /// Interpolates a model of one variable and one output. The model is called on this thread, and
  /// only where the weight is not negligible. Throws InputError for bad options or an unsuitable
  /// model, and ModelError if the model fails or is not finite.
  explicit BasicApproximation(const Model& model, const ApproximationOptions& options = {});

  /// Returns the value at x, in a time that does not grow with n. It is NaN where the weight is 0
  /// or negligible.
  Value operator()(double x) const;
  /// Returns the values at many points. This is much faster than single calls if the weight is a
  /// formula or a callable.
  std::vector<Value> operator()(std::span<const double> x) const;

  /// Returns a cautious estimate of the absolute error at x, from the highest frequencies. It is
  /// not a bound. It is infinite where the value is NaN.
  double error_at(double x) const;
  /// Returns the interval outside which the weight is too small for a value to have a correct
  /// digit, or nothing if no value has one.
  std::optional<std::array<double, 2>> range() const;
  /// Whether x is in `range` and `error_at(x)` is at most a tenth of |value| or of the mean of |f|.
  /// It can be false inside the range, near a jump of f or in a gap of the weight.
  bool is_meaningful(double x) const;
  /// Returns the reasons to distrust the whole approximation; normally there are none.
  const std::vector<std::string>& warnings() const;
  /// Returns the same warnings as its file has them, with options named as the program's flags.
  const std::vector<std::string>& stored_warnings() const;
  /// Returns the options, with the scale and centre that were used filled in.
  const ApproximationOptions& options() const;

  /// Writes an HDF5 file, which replaces any file at `path` whole or not at all. Throws InputError
  /// for an unusable path, and SystemError if writing fails.
  void save(const std::string& path) const;
  /// Reads a file that `save` wrote. A file cannot hold a callable weight, so give that again as
  /// `weight`. Throws InputError if the file is damaged, is for another weight, or holds a complex
  /// function while `Value` is real.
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

/// Approximates a function `double(double)` or `std::complex<double>(double)`, and returns an
/// `Approximation` or a `ComplexApproximation` to match.
template <std::invocable<double> Function>
auto approximate(Function function, const ApproximationOptions& options = {}) {
  using Fitted = std::conditional_t<ComplexNumber<std::invoke_result_t<Function&, double>>,
                                    ComplexApproximation, Approximation>;
  return Fitted(point_model([&](std::span<const double> x) { return function(x[0]); }), options);
}

}  // namespace mobiq
