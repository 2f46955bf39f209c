// What an approximation knows of its own errors.
#pragma once

#include "approximation/samples.hpp"
#include "approximation/trigonometric.hpp"

namespace mobiq {

/// The error estimates of an approximation, and the range and warnings that follow from them.
struct Accuracy {
  /// The likely largest error of the polynomial on each of some equal arcs of the circle.
  std::vector<double> arc_errors;
  /// The mean of |f| under the weight.
  double typical_size = 0;
  std::optional<std::array<double, 2>> range;
  std::vector<std::string> warnings;

  /// The estimated error of f where u - 1/2 is `offset` and w^(1/p) is `root`.
  double error_at(double offset, double root) const;
  /// Whether this error leaves a digit of a value of this size.
  bool leaves_a_digit(double error, double size) const;
};

/// `coefficients` interpolate the parts of `samples`.
Accuracy assess_accuracy(const CircleMap& map, const CircleSamples& samples,
                         const std::vector<Coefficients>& coefficients);

}  // namespace mobiq
