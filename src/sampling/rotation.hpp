#pragma once

#include "mobiq/core/batch.hpp"
#include "problem/problem.hpp"

namespace mobiq {

/// As in `Plan::reflections`.
using Reflections = std::vector<std::vector<double>>;

enum class Turn { to_model, from_model };

/// Applies a plan's rotation, or its inverse, to a batch. `scratch` has room for one column.
void rotate(const Problem& problem, const Reflections& reflections, Turn turn, Values variables,
            double* scratch);

}  // namespace mobiq
