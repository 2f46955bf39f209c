// What the shared sides of a mesh's cells say about it.
#pragma once

#include "pde/simplices/mesh.hpp"

namespace mobiq::pde {

/// The sides that only one cell has. Throws InputError, with the file's tags of the elements, if a
/// cell is flat or inverted, if the mesh is in pieces, or if a facet is no side of a cell.
std::vector<Simplex> outer_facets(const SimplexMesh& mesh,
                                  const std::vector<std::int64_t>& cell_tags,
                                  const std::vector<std::int64_t>& facet_tags);

/// If the gently bent boundaries and interfaces stand for curved ones, the share of the domain that
/// lies between the two. It is 0 for a mesh with only straight sides and sharp corners.
double share_lost_to_curves(const SimplexMesh& mesh);

}  // namespace mobiq::pde
