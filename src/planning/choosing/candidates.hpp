#pragma once

#include "planning/measuring/tail_search.hpp"

namespace mobiq {

/// The designs that are worth a trial in one basis, the most often useful first. The first is the
/// standard one, as far as the user's options allow.
std::vector<Design> candidate_designs(const Problem& problem, const Basis& basis,
                                      const TailSearch& tails, std::uint64_t points);

/// Small changes to a design that has done well.
std::vector<Design> variations_of(const Problem& problem, const Design& design);

/// The design to take when the budget allows no trials.
Design design_without_trials(const Problem& problem, const Basis& basis, std::uint64_t points);

/// The design that a control variate is fitted on.
Design fitting_design(const Problem& problem, const Basis& basis);

/// Whether the Möbius map has every variable that matters, which allows a high rate.
bool is_all_mobius(const Design& design);

}  // namespace mobiq
