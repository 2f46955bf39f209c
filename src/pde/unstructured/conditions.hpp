// The formulas that a user gives for the named parts of a mesh.
#pragma once

#include "mobiq/pde/mesh_diffusion.hpp"
#include "pde/simplices/mesh.hpp"

namespace mobiq::pde {

/// A formula in space and in the named variables.
struct PartFormula {
  /// The index of a region or boundary; nothing for all regions that have no formula of their own.
  std::optional<std::size_t> part;
  /// Such as "--boundary 'inlet'".
  std::string source;
  Formula formula;
  bool varies_in_space, is_random;
};

struct Conditions {
  /// Throws InputError.
  Conditions(const MeshDiffusion& problem, const SimplexMesh& mesh);

  std::vector<PartFormula> mean_coefficients, sources, boundaries, fluxes;
  /// Whether regions without a mean coefficient take 1, since no bare formula was given.
  bool has_default_coefficient = false;
  /// The median of each named variable.
  std::vector<double> typical_variables;
  /// Those that no formula has.
  std::vector<std::string> idle_variables;
};

/// Case does not matter where only one name fits.
std::optional<std::size_t> find_part(const std::vector<MeshPart>& parts, std::string_view name);
/// Such as "its boundaries are all, inlet; its regions are sand".
std::string list_of_parts(const SimplexMesh& mesh);

}  // namespace mobiq::pde
