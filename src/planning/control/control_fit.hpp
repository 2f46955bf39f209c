#pragma once

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// Fits a sparse polynomial with mean 0 to each watched output, by weighted least squares. Terms
/// are added in rounds, from among the neighbours of the largest so far, while nodes that are held
/// back show a gain. An output that no polynomial helps gets none, unless the user insists.
ControlVariate fit_control_variate(const Pilot& pilot, const Basis& basis, const Sample& sample,
                                   std::size_t most_terms);

}  // namespace mobiq
