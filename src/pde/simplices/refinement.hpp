#pragma once

#include "pde/simplices/mesh.hpp"

namespace mobiq::pde {

/// Halves each edge. The old vertices keep their numbers.
SimplexMesh refined(const SimplexMesh& mesh);

/// Numbers the vertices and cells along a curve that fills the space, so that neighbours are near
/// in memory. Returns the new number of each vertex.
std::vector<std::uint32_t> renumber(SimplexMesh& mesh);

}  // namespace mobiq::pde
