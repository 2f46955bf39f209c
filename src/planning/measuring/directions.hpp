// Rotations of the normal variables onto the directions in which the outputs change most. Each
// finder checks its directions on data that it did not use, so that noise is not mistaken for them.
#pragma once

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// A rotation, with a measure of its promise.
struct RotatedBasis {
  Basis basis;
  /// What the leading directions leave unexplained, over what as many variables of the unrotated
  /// basis leave. Below 1, the rotation concentrates the problem.
  double remainder = 1;
};

std::vector<std::size_t> normal_variables(const Problem& problem);

/// Reflections that take the variables `slots` to the leading right singular vectors of `rows`.
Reflections reflections_onto(const std::vector<std::vector<double>>& rows,
                             const std::vector<std::size_t>& slots);

/// Rotates onto the leading singular vectors of sampled gradients, after Constantine's active
/// subspaces. `plain` is the unrotated basis. Returns nothing if they are all 0 or the
/// budget does not allow two.
std::optional<RotatedBasis> rotation_from_gradients(Pilot& pilot, const Basis& plain);

/// Rotates onto the linear part of the outputs over an unrotated sample, which a jump or noise in
/// the model does not hide.
std::optional<RotatedBasis> rotation_from_trend(const Problem& problem, const Basis& plain,
                                                const Sample& sample);

}  // namespace mobiq
