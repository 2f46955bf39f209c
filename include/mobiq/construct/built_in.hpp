// The generating vectors of lattices/, compiled in. Both are embedded in base 2: they are good for
// every power of two from 2^6 to 2^22 points.
#pragma once

#include "mobiq/rules/rule.hpp"

namespace mobiq {

/// Returns the lattice of 8 coordinates for smooth integrands made periodic by the Möbius map.
const Lattice& smooth_lattice();

/// Returns the lattice of 4,096 coordinates for variables of decaying importance.
const Lattice& decaying_lattice();

}  // namespace mobiq
