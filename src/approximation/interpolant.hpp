#pragma once

#include "approximation/accuracy.hpp"

namespace mobiq {

/// An approximation as plain data, all of which its file holds.
struct Interpolant {
  CircleMap map;
  /// The Fourier coefficients of the real part of f w^(1/p), and of its imaginary part if it has
  /// one.
  std::vector<Coefficients> parts;
  Accuracy accuracy;
  /// The model's identity.
  Settings function;
};

Interpolant interpolate(const Model& model, const ApproximationOptions& options);

}  // namespace mobiq
