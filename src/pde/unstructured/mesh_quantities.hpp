// The quantities on a mesh: their text, and their functionals.
#pragma once

#include "pde/quantities/quantities.hpp"
#include "pde/unstructured/mesh_system.hpp"

namespace mobiq::pde {

/// Throws InputError.
Request read_mesh_request(const SimplexMesh& mesh, const std::vector<std::string>& quantities);

/// Its constant is the sum of its values' weights, by which the solver multiplies its datum. Throws
/// InputError if the quantity has no value on this mesh.
MeshFunctional mesh_functional(const Measurement& measurement, const SimplexMesh& mesh,
                               const Conditions& conditions, const MeshSystem& system);

}  // namespace mobiq::pde
