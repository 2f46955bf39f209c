// Measures where in a sample the mass of |f| ρ lies, for the searches that recentre a map on it.
#pragma once

#include "planning/design/axis.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// The mass at each node of a sample.
using Masses = std::vector<double>;

/// Each node's share of |f - background| ρ, with every output counting the same; empty if all are
/// 0.
Masses masses_of(const Sample& sample, const std::vector<double>& backgrounds);

/// Kish's effective sample size, (Σ m)² / Σ m².
double effective_nodes(const Masses& masses);

/// Flattens the masses by square roots until `wanted` nodes are effective, or half of those that
/// have any mass. A step of a search then moves only part of the way to a lone heavy node.
void temper(Masses& masses, double wanted);

/// The deciles of one variable, whose values at the nodes are `x`, under these masses.
Deciles deciles_of(const double* x, const Masses& masses);

}  // namespace mobiq
