// A model that solves -div(a ∇u) = f by linear elements on your own mesh of triangles or
// tetrahedra, with a = a_0 exp(g). docs/meshes.md has the definitions and the limits.
#pragma once

#include "mobiq/pde/diffusion.hpp"

namespace mobiq {

/// Each list has entries "NAME = E", for a physical group of the mesh and a formula in x, y, z and
/// the `variables`. An entry for regions may also be a bare formula, which holds for all others.
struct MeshDiffusion {
  /// The path of a file in Gmsh's format 2.2 or 4.1.
  std::string mesh_file;
  /// The field g on the mesh's bounding box, or none. Its variables come after `variables`.
  std::variant<std::monostate, SineSeries, MaternField> random_field{};
  /// The first variables of the model. Leave `Job::variables` empty; the model has these weights.
  std::vector<Variable> variables{};
  /// a_0 and f, by region. Both are 1 where no entry gives them.
  std::vector<std::string> mean_coefficients{};
  std::vector<std::string> sources{};
  /// u on one or more boundaries, and the inflow a ∂u/∂n on any others. The rest have no flow.
  std::vector<std::string> boundaries{};
  std::vector<std::string> fluxes{};
  /// The default is the mean of u. "field" is at the vertices of the coarsest mesh.
  std::vector<std::string> quantities{};
};

/// The numbers of `meshes` say into how many parts each edge of the file is cut, and are powers of
/// two. With levels, 0 `cells` allow as many as the limits do. Throws InputError.
Model mesh_diffusion_model(const MeshDiffusion& problem, const Meshes& meshes = {1});

}  // namespace mobiq
