// From a problem in space to its system on a mesh.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "pde/field/expansion.hpp"
#include "pde/mesh/system.hpp"
#include "pde/quantities/quantities.hpp"

namespace mobiq::pde {

/// What the built-in models have in common. Its functions may be called from any thread.
struct BoundaryValueProblem {
  std::size_t dim = 2;
  std::size_t terms = 0;
  std::function<std::shared_ptr<const Expansion>(std::size_t cells)> expansion{};
  /// Multiply-adds for a sample of the field.
  std::function<double(std::size_t cells)> field_operations{};
  /// If each mesh has its own expansion.
  std::size_t expansion_bytes_per_cell = 0;
  CoefficientForm form = CoefficientForm::lognormal;
  std::string mean_coefficient = "1";
  /// The source's integral against each node's hat function.
  std::function<std::vector<double>(const Grid&)> load{};
  std::array<std::optional<std::string>, 6> sides{"0", "0", "0", "0", "0", "0"};
  Request request{};
};

/// Throws InputError.
System discretise(const BoundaryValueProblem& problem, std::size_t cells);

}  // namespace mobiq::pde
