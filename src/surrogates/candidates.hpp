// Which terms a sparse fit tries next.
#pragma once

#include "surrogates/sparse_fit.hpp"
#include "surrogates/term_list.hpp"

namespace mobiq {

/// A term that the function is known to have, and the size of its coefficient.
struct KnownTerm {
  double size = 0;
  Factors term;
};

/// Degrees 1 and 2 of every variable, and about `count` of the known terms and their neighbours,
/// but none that is `settled`. A neighbour is ranked by its parent's size times its variable's
/// reach, which is the root of that variable's share of the known terms' variance.
TermList candidate_terms(const Problem& problem, const FitLimits& limits,
                         std::vector<KnownTerm> known, const std::vector<std::uint64_t>& settled,
                         std::size_t count);

}  // namespace mobiq
