#pragma once

#include "pde/simplices/gmsh.hpp"

namespace mobiq::pde {

/// The name of the whole outer boundary, unless a file has its own boundary of that name.
inline constexpr const char* whole_boundary = "all";

/// Splits quadrilaterals, and drops nodes that no cell has. The vertices keep the order of their
/// tags. A group without a name goes by its number. Throws InputError as `parse_gmsh` does, also
/// for a mesh that is flat, folded or in pieces.
SimplexMesh mesh_of(const GmshFile& file);

struct MeshFile {
  SimplexMesh mesh;
  std::string digest;
};

/// Throws InputError.
MeshFile read_mesh_file(const std::string& path);

}  // namespace mobiq::pde
