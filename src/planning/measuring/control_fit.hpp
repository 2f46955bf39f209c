#pragma once

#include "planning/design/design.hpp"
#include "planning/measuring/pilot.hpp"

namespace mobiq {

/// A sparse polynomial for each watched output, by weighted least squares. Terms are added in
/// rounds, from among the neighbours of the largest so far, while nodes that are held back show a
/// gain. An output that no polynomial helps gets none, unless the user insists.
ControlVariate fit_control_variate(const Pilot& pilot, const Basis& basis, const Sample& sample,
                                   std::size_t most_terms);

}  // namespace mobiq
