// The designs that the planner considers.
#pragma once

#include "planning/measuring/tail_search.hpp"

namespace mobiq {

/// The designs that are worth a trial in one basis for a run of n = `points`, each within the
/// user's options. A small budget tries only the first few, so the most often useful come first:
///
///  1. the standard design, or a Möbius lattice if a weight has infinite mass;
///  2. the design that the tail search recentred, if there is one;
///  3. the Möbius map on just the variables with a singular end;
///  4. a lattice with the Möbius map on all variables that matter, if n is large enough for so
///  many;
///  5. designs for the leading variable's weight: stretched normals, a plain lattice, or the Möbius
///  map on the first few heavy-tailed variables.
std::vector<Design> candidate_designs(const Problem& problem, const Basis& basis,
                                      const TailSearch& tails, std::uint64_t points);

/// The same design with a narrower and a wider Möbius map, or with more stretch.
std::vector<Design> variations_of(const Problem& problem, const Design& design);

/// The design to take if the budget allows no trials and the tail search recentred nothing. It is a
/// Möbius lattice if an end is singular, a mass infinite or one variable alone matters, and
/// otherwise the standard design.
Design design_without_trials(const Problem& problem, const Basis& basis, std::uint64_t points);

/// The design that a control variate is fitted on.
Design fitting_design(const Problem& problem, const Basis& basis);

}  // namespace mobiq
