// From a problem in space to its system on a mesh.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "pde/mesh/system.hpp"
#include "pde/point_field/point_field.hpp"
#include "pde/quantities/quantities.hpp"

namespace mobiq::pde {

/// A diffusion problem in the general form that all built-in models reduce to, for any mesh. Its
/// functions may be called from any thread.
struct BoundaryValueProblem {
  std::size_t dim = 2;
  std::size_t terms = 0;
  std::function<std::shared_ptr<const Expansion>(std::size_t cells)> expansion{};
  /// The multiply-adds that one sample of the field takes on a mesh.
  std::function<double(std::size_t cells)> field_operations{};
  /// The memory of the expansion if each mesh has its own; 0 if all share one.
  std::size_t expansion_bytes_per_cell = 0;
  CoefficientForm form = CoefficientForm::lognormal;
  std::string mean_coefficient = "1";
  /// The source's integral against each node's hat function.
  std::function<std::vector<double>(const Grid&)> load{};
  std::array<std::optional<std::string>, 6> sides{"0", "0", "0", "0", "0", "0"};
  Request request{};
  /// If this is set, it gives the field at the cells' midpoints, in place of `expansion`.
  std::function<std::shared_ptr<const PointField>(std::size_t cells)> point_field{};
};

/// Computes the load, boundary values and functionals on one mesh. Throws InputError.
System discretise(const BoundaryValueProblem& problem, std::size_t cells);

}  // namespace mobiq::pde
