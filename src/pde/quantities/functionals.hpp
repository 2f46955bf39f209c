#pragma once

#include "pde/mesh/system.hpp"
#include "pde/quantities/quantities.hpp"

namespace mobiq::pde {

/// Expresses a measurement in the nodal values and edge flows of one mesh.
Functional functional_for(const Measurement& measurement, const System& system);

}  // namespace mobiq::pde
