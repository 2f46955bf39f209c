// Finds the variables that may have a logarithmic axis, which takes singularities at the ends of
// their ranges away. Such an axis puts nodes very near the ends, so the model is tried there first.
#pragma once

#include "planning/design/design.hpp"
#include "planning/measuring/locate.hpp"

namespace mobiq {

/// What the ends of the ranges showed.
struct Ends {
  /// The basis's axes, with a logarithmic one for each variable whose ends both have a limit. A
  /// uniform variable gets one only if an end is singular, or the model is a formula of at most
  /// three variables, whose calls cost nothing.
  Axes axes;
  /// The outputs whose integrals seem to diverge at an end.
  std::vector<std::size_t> divergent;
};

/// Runs an `EndApproach` toward both ends of the leading variables whose range has an end. It does
/// nothing if the user chose the maps, or if the run has outputs that the pilot does not watch,
/// such as the values of a solution field.
Ends probe_ends(Pilot& pilot, const Basis& basis, const Located& located);

}  // namespace mobiq
