// A problem on one refinement of its mesh as a function of its variables.
#pragma once

#include "pde/point_field/point_field.hpp"
#include "pde/unstructured/mesh_quantities.hpp"

namespace mobiq::pde {

/// What all levels share.
struct MeshProblem {
  /// The coarsest one.
  SimplexMesh mesh;
  Conditions conditions;
  Request request;
  /// It may be null.
  std::shared_ptr<const SpatialField> field{};
};

/// Everything about one level that does not depend on the sample. All threads share it.
struct MeshLevel {
  MeshSystem system;
  MeshSolverPlan plan;
  std::optional<PointField> field;
  /// The functional of each output, and then of each value of the field u.
  std::vector<std::size_t> functional_of;
  std::size_t named_variables;
};

/// Throws InputError. Without a `method`, it takes the faster one.
std::shared_ptr<const MeshLevel> make_mesh_level(const MeshProblem& problem,
                                                 std::size_t refinements,
                                                 std::optional<Method> method = std::nullopt);

/// Makes one thread's evaluator. It gives each output's measurement, without its test.
BatchFunction make_evaluator(std::shared_ptr<const MeshLevel> level);

}  // namespace mobiq::pde
