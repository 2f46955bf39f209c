// Finds the variables that may have a logarithmic axis, which takes singularities at the ends of
// their ranges away. Such an axis puts nodes very near the ends, so the model is tried there first.
#pragma once

#include "planning/design/design.hpp"
#include "planning/measuring/locate.hpp"

namespace mobiq {

struct Ends {
  /// Those of the basis, changed where a logarithmic one may be tried.
  Axes axes;
  /// The outputs whose integrals seem to diverge at an end.
  std::vector<std::size_t> divergent;
};

Ends probe_ends(Pilot& pilot, const Basis& basis, const Located& located);

}  // namespace mobiq
