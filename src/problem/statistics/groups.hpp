#pragma once

#include "problem/problem.hpp"

namespace mobiq {

/// The groups of `Job::groups`, and one for each other variable, in the order of their first
/// variables. Throws InputError for a faulty one, or if variables of two depend on each other.
std::vector<VariableGroup> read_groups(const Problem& problem);

}  // namespace mobiq
