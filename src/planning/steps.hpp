#pragma once

#include <span>
#include <vector>

namespace mobiq {

/// For each gap between neighbours in `values`, which lie at equal spacing, the part of the change
/// across it that no polynomial from either side explains. That is the height of a jump, and next
/// to nothing where the values are smooth.
std::vector<double> unexplained_steps(std::span<const double> values);

}  // namespace mobiq
