#pragma once

#include "pde/mesh/system.hpp"
#include "pde/quantities/quantities.hpp"

namespace mobiq::pde {

Functional functional_for(const Measurement& measurement, const System& system);

}  // namespace mobiq::pde
