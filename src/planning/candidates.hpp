#pragma once

#include "planning/scout.hpp"

namespace mobiq {

/// The layouts that are worth a trial in one basis, the most often useful first. The first is the
/// standard one, as far as the user's options allow.
std::vector<Layout> candidate_layouts(const Problem& problem, const Basis& basis,
                                      const Scouting& scouting, std::uint64_t points);

/// Small changes to a layout that has done well.
std::vector<Layout> variations_of(const Problem& problem, const Layout& layout);

/// The layout to take when the budget allows no trials.
Layout layout_without_trials(const Problem& problem, const Basis& basis, std::uint64_t points);

/// The layout that a control variate is fitted on.
Layout fitting_layout(const Problem& problem, const Basis& basis);

/// Whether the Möbius map has every variable that matters, which allows a high rate.
bool is_all_mobius(const Layout& layout);

}  // namespace mobiq
