#pragma once

#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// The free nodes in an order of elimination with little fill: George's nested dissection, by
/// diagonal cuts too, which are thinner where only the axes connect nodes.
std::vector<Index> nested_dissection(const Grid& grid);

}  // namespace mobiq::pde
