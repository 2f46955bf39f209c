// Where in a sample the integral's mass lies.
#pragma once

#include "planning/design/axis.hpp"
#include "planning/measuring/pilot.hpp"

namespace mobiq {

/// One for each node of a sample.
using Masses = std::vector<double>;

/// Each node's share of |f - background| ρ, with every output counting the same; empty if all are
/// 0.
Masses masses_of(const Sample& sample, const std::vector<double>& backgrounds);

/// How many nodes of equal mass would tell as much.
double effective_nodes(const Masses& masses);

/// Takes square roots until `wanted` nodes count, or half of those that can.
void temper(Masses& masses, double wanted);

/// Of the values `x` at the nodes.
Deciles deciles_of(const double* x, const Masses& masses);

}  // namespace mobiq
