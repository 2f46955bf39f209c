// Unstructured problems for the tests and the benchmarks.
#pragma once

#include "pde/samples.hpp"
#include "pde/simplices/mesh_file.hpp"
#include "pde/unstructured/mesh_level.hpp"

namespace mobiq::test {

/// A source of 1 with u = 0 all round, a Matérn field, and the mean and the energy.
inline pde::MeshProblem held_all_round(const pde::SimplexMesh& mesh, std::size_t terms,
                                       double variance = 1) {
  const pde::Box box = pde::Box::around(mesh.dim, mesh.vertices);
  const MaternField field{terms, 0.3 * box.longest_side(), 1.5, variance};
  return {mesh,
          {{.mesh_file = "", .boundaries = {"all = 0"}}, mesh},
          pde::read_mesh_request(mesh, {"mean", "energy"}),
          std::make_shared<const pde::SpatialField>(field, box, mesh.spacing())};
}

}  // namespace mobiq::test
