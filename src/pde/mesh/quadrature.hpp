// Integrals of the user's formulas over the cells of a mesh. These throw InputError.
#pragma once

#include <string>
#include <vector>

#include "pde/mesh/grid.hpp"

namespace mobiq::pde {

/// The source's integral against each node's hat function.
std::vector<double> load_of_formula(const std::string& source, const Grid& grid);

/// The mean on each cell, x fastest, of a formula that must be positive. On the interval it is the
/// harmonic mean, which carries the right flux through layers.
std::vector<double> mean_on_cells(const std::string& mean_coefficient, const Grid& grid);

/// Whether the formula has a jump, kink or singularity that the adaptive rules find.
bool has_jumps(const std::string& mean_coefficient, std::size_t dim);

}  // namespace mobiq::pde
