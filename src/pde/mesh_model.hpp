#pragma once

#include "pde/discretisation.hpp"

namespace mobiq::pde {

/// The cells a side of each level, coarsest first. Throws InputError.
std::vector<std::size_t> mesh_sizes(std::size_t dim, const Meshes& meshes);

/// Wraps the evaluators if some outputs are tests.
std::function<BatchFunction()> with_tests(const Request& request,
                                          std::function<BatchFunction()> make);

/// Sets up the first level. The model's identity has only the quantities.
Model model_of_levels(const std::vector<Level>& levels, const Request& request);

/// The model on the last of `sizes`, with the others as its levels. Only the first is set up now.
/// Its identity has the meshes and the quantities; the rest is the caller's.
Model mesh_model(const BoundaryValueProblem& problem, const std::vector<std::size_t>& sizes);

}  // namespace mobiq::pde
