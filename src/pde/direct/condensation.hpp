// A linear functional g · u of the solution of A u = f is g · A⁻¹ f. With f and g as terminals,
// that is the link between them once all unknowns are eliminated. So it needs no back substitution,
// and the factor need not be kept.
#pragma once

#include <functional>

#include "pde/direct/elimination.hpp"
#include "pde/mesh/system.hpp"

namespace mobiq::pde {

/// Each functional adds a row to the panels that it reaches, so with more a kept factor is cheaper.
inline constexpr std::size_t max_condensed_functionals = 4;

/// Whether the functionals are few enough, and linear.
bool can_condense(const std::vector<Functional>& functionals);

/// The elimination for some functionals, and what its taps are made of. The first terminal is f,
/// and the g follow.
struct Condensation {
  /// `driven` has all the free nodes where f may be other than 0. `eliminate` makes the elimination
  /// for the terminals that it is given.
  Condensation(std::vector<std::uint32_t> driven, const std::vector<bool>& is_free,
               const std::vector<Functional>& functionals,
               const std::function<Elimination(const Terminals&)>& eliminate);

  /// The tap gains the edge's conductance times u at the fixed node.
  struct Drive {
    std::uint32_t tap, edge, fixed_node;
  };
  /// The tap gains the edge's conductance times the weight.
  struct Flow {
    std::uint32_t tap, edge;
    double weight;
  };

  /// The nodes of the taps of f, in order.
  std::vector<std::uint32_t> loaded;
  std::vector<Drive> drives;
  /// For each tap, the part that is the same for all samples.
  std::vector<double> weights;
  std::vector<Flow> flows;
  /// The functionals with u = 0 at the free nodes. Their values are to be added to the links.
  std::vector<Functional> fixed_parts;
  Elimination elimination;
};

}  // namespace mobiq::pde
