// Models with complex values. An output NAME becomes the two outputs "Re NAME" and "Im NAME", which
// `complex_estimate` puts together again. A relative tolerance is relative to the modulus.
#pragma once

#include <complex>
#include <concepts>

#include "mobiq/models/model.hpp"

namespace mobiq {

/// A complex model's results, with a column for each output.
using ComplexValues = Batch<std::complex<double>>;

/// These are `point_model` and `batch_model` of model.hpp for complex values. Each thread gets its
/// own copy of `function`. They throw InputError if it is empty.
Model complex_point_model(std::function<std::complex<double>(std::span<const double> x)> function);
Model complex_point_model(
    std::function<void(std::span<const double> x, std::span<std::complex<double>> values)> function,
    std::vector<std::string> outputs);
Model complex_batch_model(std::function<void(Nodes nodes, ComplexValues values)> function,
                          std::vector<std::string> outputs = {"f"});

/// A type that converts to a complex number but not to a real one.
template <class Number>
concept ComplexNumber =
    std::convertible_to<Number, std::complex<double>> && !std::convertible_to<Number, double>;

// These overloads let `point_model` and `batch_model` take a function whose signature shows that it
// is complex.
template <class Function>
requires ComplexNumber<std::invoke_result_t<Function&, std::span<const double>>> Model
point_model(Function function) {
  return complex_point_model(std::move(function));
}

template <class Function>
requires(!std::invocable<Function&, std::span<const double>, std::span<double>> &&
         std::invocable<Function&, std::span<const double>, std::span<std::complex<double>>>) Model
    point_model(Function function, std::vector<std::string> outputs) {
  return complex_point_model(std::move(function), std::move(outputs));
}

template <class Function>
requires(!std::invocable<Function&, Nodes, Values> &&
         std::invocable<Function&, Nodes, ComplexValues>) Model
    batch_model(Function function, std::vector<std::string> outputs = {"f"}) {
  return complex_batch_model(std::move(function), std::move(outputs));
}

}  // namespace mobiq
