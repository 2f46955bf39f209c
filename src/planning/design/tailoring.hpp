// Builds rank-1 lattices component by component, with weights from the measured importance.
#pragma once

#include "planning/design/design.hpp"

namespace mobiq {

/// A lattice for the maps of `plan`, good from `min_points` to `points`.
Lattice tailored_lattice(const Basis& basis, const Plan& plan, std::uint64_t min_points,
                         std::uint64_t points);

/// Gives `plan` a tailored lattice in place of a built-in one, if the search costs little beside
/// the run and its worst-case error at `points` is clearly lower.
void tailor_if_it_pays(const Problem& problem, const Basis& basis, std::uint64_t points,
                       Plan& plan);

}  // namespace mobiq
